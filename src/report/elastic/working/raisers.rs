//! The working of the stress at each stress raiser: τ = K·T/Z.

use crate::mechanics::StationId;
use crate::mechanics::section::Round;
use crate::report::formula::Formula;
use crate::report::sections::per_cent;
use crate::report::shafts::Solved;
use crate::report::steps::Sheet;
use crate::units::Kind;

impl Sheet<'_> {
    pub(super) fn raisers(&mut self, train: Solved) {
        self.caption("Stress raisers");
        for raiser in train.model().raisers() {
            self.raiser(train, raiser.station);
        }
    }

    fn raiser(&mut self, train: Solved, station: StationId) {
        let Some(raised) = train.solution.raised(station) else {
            return;
        };
        let (Ok(stress), Ok(nominal)) = (raised.stress(), raised.nominal) else {
            return;
        };

        let stress = self.stress(format!("τ_{}", train.station_name(station)), stress);
        if raised.yields.is_some() {
            self.state(
                &stress,
                "the yield stress, since K times the nominal stress is above it",
            );
            return;
        }

        let k = self.number("K", raised.factor);
        if let Some(computed) = &raised.computed {
            let error = per_cent(computed.factor.error);
            self.state(&k, &format!("by finite elements, within about {error}"));
        }
        if nominal.value == 0.0 {
            return;
        }

        let segment = train.solution.segment(raised.segment);
        let torque = segment.torque_along(raised.place);
        let z = self.named("Z", Kind::SectionModulus, (torque.abs() / nominal).value);
        if let Some(computed) = &raised.computed {
            self.attempt(&z, self.root_modulus(computed.root), "at the root");
        }

        let torque = self.torque("T", torque);
        let remark = format!("on the side of {}", train.segment_name(&segment));
        self.derive_with(stress, k * torque.size() / z, &remark);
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
}
