//! The working of the stresses at each stress raiser: τ = K·T/Z, and the like for its other loads.

use crate::catalog::Output;
use crate::check::Member;
use crate::mechanics::StationId;
use crate::mechanics::elastic::Combination;
use crate::mechanics::section::Round;
use crate::mechanics::solution::{Fit, NormalLoad, Origin, Raised, RaisedSide};
use crate::report::elastic::raisers::describe_origin;
use crate::report::formula::Formula;
use crate::report::sections::per_cent;
use crate::report::shafts::Solved;
use crate::report::steps::Sheet;
use crate::units::Kind;
use std::ptr;

/// A result of a station that combines its stresses, and its symbol.
struct CombinedResult {
    output: Output,
    rule: Combination,
    symbol: &'static str,
}

const COMBINED_RESULTS: [CombinedResult; 3] = [
    CombinedResult {
        output: Output::Principal,
        rule: Combination::Principal,
        symbol: "σ_1",
    },
    CombinedResult {
        output: Output::MaxShear,
        rule: Combination::MaxShear,
        symbol: "τ_max",
    },
    CombinedResult {
        output: Output::VonMises,
        rule: Combination::VonMises,
        symbol: "σ_vM",
    },
];

impl Sheet<'_> {
    pub(super) fn raisers(&mut self, train: Solved) {
        let model = train.model();
        let stations = model.raisers().iter().map(|raiser| raiser.station);
        let raisers = stations.filter_map(|at| Some((at, train.solution.raised(at)?)));
        let (combined, in_torsion): (Vec<_>, Vec<_>) =
            raisers.partition(|(_, raised)| raised.has_normal_stress());

        self.caption("Stress raisers");
        for (station, raised) in in_torsion {
            self.raiser_in_torsion(train, station, raised);
        }
        for (station, raised) in combined {
            self.raiser_under_combined_load(train, station, raised);
        }
    }

    /// Works the more stressed side, and any side of another material.
    fn raiser_in_torsion(&mut self, train: Solved, station: StationId, raised: &Raised) {
        let foremost = raised.most_stressed();
        let material_of = |side| train.value.material_beside(side).map(|found| found.node);
        let symbol = format!("τ_{}", train.station_name(station));

        if foremost.stress().is_ok() && !foremost.yields() {
            self.state_computed_factor(raised);
        }
        let shear = self.raised_shear(train, raised, foremost, &symbol);
        for side in &raised.sides {
            if !ptr::eq(side, foremost) && material_of(side) != material_of(foremost) {
                self.raised_shear(train, raised, side, "τ");
            }
        }

        for asked in self.page.asked(train.node, Member::Station(station.0)) {
            let mut results = COMBINED_RESULTS.iter();
            let Some(result) = results.find(|result| result.output == asked.answer.output) else {
                continue;
            };
            let formula = shear.clone().map(|shear| match result.rule {
                Combination::Principal | Combination::MaxShear => shear,
                Combination::VonMises => Formula::from(3.0).sqrt() * shear,
            });
            let stress = self.named(result.symbol, Kind::Stress, asked.value);
            self.attempt_or_state(&stress, formula, "on the side that has not yielded");
        }
    }

    fn raiser_under_combined_load(&mut self, train: Solved, station: StationId, raised: &Raised) {
        let name = train.station_name(station);
        self.caption(format!("Stress raiser at {name}"));
        self.state_computed_factor(raised);
        for load in NormalLoad::BOTH {
            if raised.carries(load) {
                self.work_normal_factor(raised, load);
            }
        }

        for side in &raised.sides {
            let side_name = self.page.side_name(train, side);
            self.caption(format!(
                "Stress raiser at {name}, on the side of {side_name}"
            ));
            let symbol = if ptr::eq(side, raised.most_stressed()) {
                format!("τ_{name}")
            } else {
                "τ".to_owned()
            };

            if let Some(shear) = self.raised_shear(train, raised, side, &symbol)
                && side.has_normal_stress()
            {
                self.raised_combinations(train, raised, side, &shear);
            }
        }
    }

    fn state_computed_factor(&mut self, raised: &Raised) {
        if let Some(computed) = &raised.computed {
            let error = per_cent(computed.factor.error);
            let how = format!("by finite elements, within about {error}");
            self.state(&self.number("K", raised.factor), &how);
        }
    }

    /// Works the shear stress of torsion on one side, and returns its symbol if it is known.
    fn raised_shear(
        &mut self,
        train: Solved,
        raised: &Raised,
        side: &RaisedSide,
        symbol: &str,
    ) -> Option<Formula> {
        let stress = self.stress(symbol, side.stress().ok()?);
        let nominal = side.nominal.ok()?;
        if side.yields_in_torsion() {
            let how = "the yield stress, since K times the nominal stress is above it";
            self.state(&stress, how);
            return Some(stress);
        }
        if nominal.value == 0.0 {
            return Some(stress);
        }

        let torque = train
            .solution
            .segment(side.segment)
            .torque_along(side.place);
        let z = self.named("Z", Kind::SectionModulus, (torque.abs() / nominal).value);
        let computed_root = raised.computed.as_ref().map(|computed| computed.root);
        if let Some(root) = raised.groove_root.or(computed_root) {
            self.attempt(&z, self.root_modulus(root), "at the root");
        }

        let k = self.number("K", raised.factor);
        let torque = self.torque("T", torque);
        let remark = format!("on the side of {}", self.page.side_name(train, side));
        Some(self.derive_with(stress, k * torque.size() / z, &remark))
    }

    /// The section modulus at the root of a fillet or a groove.
    fn root_modulus(&self, root: Round) -> Formula {
        let d = self.length("d", root.outside);
        if root.bore.value == 0.0 {
            return Formula::pi() * d.pow(3) / 16.0;
        }

        let d_i = self.length("d_i", root.bore);
        Formula::pi() * ((d.pow(4) - d_i.pow(4)) / d) / 16.0
    }

    fn normal_factor(&self, raised: &Raised, load: NormalLoad) -> Formula {
        let symbol = match load {
            NormalLoad::Bending => "K_b",
            NormalLoad::Axial => "K_a",
        };
        self.number(symbol, raised.normal_factor(load).value)
    }

    fn work_normal_factor(&mut self, raised: &Raised, load: NormalLoad) {
        let factor = self.normal_factor(raised, load);
        let origin = raised.normal_factor(load).origin;
        let how = describe_origin(origin);

        match origin {
            Origin::Formula(fit) => {
                self.derive_with(factor, self.fitted_factor(fit), how);
            }
            Origin::Given | Origin::Torsion => self.state(&factor, how),
        }
    }

    /// The closed form of DIN 743-2.
    fn fitted_factor(&self, fit: Fit) -> Formula {
        let r = self.length("r", fit.sizes.radius);
        let t = self.length("t", fit.sizes.height);
        let d = self.length("d", fit.sizes.root.outside);

        let of_root = (2.0 * fit.b) * (&r / &d) * (1.0 + 2.0 * &r / &d).pow(2);
        let mut sum = fit.a * &r / &t + of_root;
        if fit.c != 0.0 {
            let full = self.length("D", fit.sizes.full_diameter());
            sum = sum + fit.c * (r / t).pow(3) * d / full;
        }
        1.0 + 1.0 / sum.sqrt()
    }

    /// Works the normal stresses on one side, and combines them with its shear by Mohr's circle.
    fn raised_combinations(
        &mut self,
        train: Solved,
        raised: &Raised,
        side: &RaisedSide,
        shear: &Formula,
    ) {
        if side.yields() {
            if let Ok(stress) = side.combined_stress(Combination::MaxShear) {
                let how = "the yield stress, since the elastic stress is above it";
                self.state(&self.stress("τ_max", stress), how);
            }
            return;
        }

        let normal = self.raised_normal_stresses(train, raised, side);
        let half_tensile = Formula::sum(normal.iter().cloned()) / 2.0;
        let largest = Formula::sum(normal.iter().map(Formula::size));

        for CombinedResult { rule, symbol, .. } in COMBINED_RESULTS {
            let formula = match rule {
                Combination::Principal => {
                    &half_tensile + (half_tensile.pow(2) + shear.pow(2)).sqrt()
                }
                Combination::MaxShear => ((&largest / 2.0).pow(2) + shear.pow(2)).sqrt(),
                Combination::VonMises => (largest.pow(2) + 3.0 * shear.pow(2)).sqrt(),
            };
            if let Ok(stress) = side.combined_stress(rule) {
                let stress = self.stress(symbol, stress);
                self.attempt_or_state(&stress, Some(formula), "by Mohr's circle");
            }
        }
    }

    /// Works the bending stress and the axial stress of one side, and returns those that it has.
    fn raised_normal_stresses(
        &mut self,
        train: Solved,
        raised: &Raised,
        side: &RaisedSide,
    ) -> Vec<Formula> {
        let segment = train.model().segment(side.segment);
        let own_section = segment.section_at(side.place).round().ok();
        let Some(round) = raised.groove_root.or(own_section) else {
            return Vec::new();
        };

        let mut stresses = Vec::new();
        if side.carries(NormalLoad::Bending) {
            let k = self.normal_factor(raised, NormalLoad::Bending);
            let moment = self.torque("M_b", segment.bending);
            let modulus = round.polar_moment() / round.radius();
            let z = self.named("Z", Kind::SectionModulus, modulus.value);
            let stress = self.stress("σ_b", side.normal.bending);
            stresses.push(self.derive(stress, k * 2.0 * moment.size() / z));
        }
        if side.carries(NormalLoad::Axial) {
            let k = self.normal_factor(raised, NormalLoad::Axial);
            let force = self.force("N", segment.axial);
            let area = self.named("A", Kind::Area, round.area().value);
            let stress = self.stress("σ_a", side.normal.axial);
            stresses.push(self.derive(stress, k * force / area));
        }
        stresses
    }
}
