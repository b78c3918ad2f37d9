//! The working of a segment's stress and twist.

use super::peaks::WorkedSection;
use crate::mechanics::elastic::{Combination, NormalStresses};
use crate::mechanics::{Extreme, SegmentResults};
use crate::report::formula::Formula;
use crate::report::shafts::Solved;
use crate::report::steps::Sheet;
use crate::units::Kind;
use uom::si::f64::Length;

/// A segment's quantities at one of its sections. Those that are not known are absent.
pub(in crate::report) struct Symbols {
    pub torque: Formula,
    pub j: Formula,
    pub length: Option<Formula>,
    pub modulus: Option<Formula>,
    pub stress: Option<Formula>,
    pub twist: Option<Formula>,
}

/// The formulas for a uniform, elastic segment in torsion alone.
impl Symbols {
    /// G·J.
    pub fn rigidity(&self) -> Option<Formula> {
        Some(self.modulus.as_ref()? * &self.j)
    }

    /// T/(G·J).
    pub fn twist_rate(&self) -> Option<Formula> {
        Some(&self.torque / self.rigidity()?)
    }

    /// G·J/L.
    pub fn stiffness(&self) -> Option<Formula> {
        Some(self.rigidity()? / self.length.as_ref()?)
    }

    /// T·L/(G·J), for any torque.
    pub fn twist_under(&self, torque: Formula) -> Option<Formula> {
        Some(torque * self.length.as_ref()? / self.rigidity()?)
    }

    /// T·θ/2.
    pub fn energy(&self) -> Option<Formula> {
        Some(&self.torque * self.twist.as_ref()? / 2.0)
    }

    /// √3·τ.
    pub fn von_mises(&self) -> Option<Formula> {
        Some(Formula::from(3.0).sqrt() * self.stress.as_ref()?)
    }
}

/// A distributed torque that varies linearly, from t₀ at a segment's start to t_L at its end.
pub(super) struct Intensities {
    pub t_0: Formula,
    pub t_l: Formula,
    pub length: Formula,
}

impl Sheet<'_> {
    pub(super) fn segment(&mut self, train: Solved, segment: &SegmentResults) {
        let sections = self.sections_to_work(train, segment);
        let Some((critical, others)) = sections.split_first() else {
            return;
        };

        self.most_stressed_section(train, critical);
        for section in others {
            self.other_section(train, section);
        }
    }

    /// Works the most stressed section, and the results of the segment as a whole.
    fn most_stressed_section(&mut self, train: Solved, section: &WorkedSection) {
        let segment = &section.results;
        let symbols = self.begin_section(section);

        if segment.has_yielded() {
            self.yielded(segment, &symbols);
        } else {
            self.elastic_stress(train, section, &symbols);
            self.elastic_twist(segment, &symbols);
        }
        self.combined_stresses(section, &symbols);
        self.asked_of_segment(train, section, &symbols);
        self.released(segment, &symbols);
    }

    /// Works a section at which some result other than the stress is at its worst.
    fn other_section(&mut self, train: Solved, section: &WorkedSection) {
        let symbols = Symbols {
            twist: None,
            ..self.begin_section(section)
        };

        if section.has_yielded() {
            self.yielded(&section.results, &symbols);
        } else {
            self.elastic_stress(train, section, &symbols);
        }
        self.combined_stresses(section, &symbols);
        self.asked_of_segment(train, section, &symbols);
    }

    /// Writes a section's caption, its J and its torque.
    fn begin_section(&mut self, section: &WorkedSection) -> Symbols {
        let segment = &section.results;
        self.caption(&section.caption);
        let symbols = self.segment_symbols(segment);

        let differs_from_start = !segment.distributed().is_zero() && section.place != 0.0;
        if differs_from_start && let Some(formula) = self.torque_at(segment, section.place) {
            self.derive(symbols.torque.clone(), formula);
        }
        symbols
    }

    /// Writes the steps for J, and names the segment's other quantities.
    fn segment_symbols(&mut self, segment: &SegmentResults) -> Symbols {
        let modulus = segment.modulus().ok();
        Symbols {
            torque: self.torque("T", segment.critical_torque()),
            j: self.torsion_constant(&segment.section()),
            length: segment.length().ok().map(|length| self.length("L", length)),
            modulus: modulus.map(|g| self.named("G", Kind::Modulus, g.value)),
            stress: segment.stress().ok().map(|stress| self.stress("τ", stress)),
            twist: segment.twist().ok().map(|twist| self.angle("θ", twist)),
        }
    }

    pub(super) fn start_torque(&self, segment: &SegmentResults) -> Formula {
        self.torque("T_0", segment.torque_along(0.0))
    }

    /// The symbols of a segment's distributed torque, if it has one and its length is known.
    pub(super) fn intensities(&self, segment: &SegmentResults) -> Option<Intensities> {
        let load = segment.distributed();
        if load.is_zero() {
            return None;
        }

        let length = segment.length().ok()?;
        Some(Intensities {
            t_0: self.named("t_0", Kind::TorquePerLength, load.start / length.value),
            t_l: self.named("t_L", Kind::TorquePerLength, load.end / length.value),
            length: self.length("L", length),
        })
    }

    /// T(x) = T₀ − ∫t dx, at a fraction of the way along.
    pub(super) fn torque_at(&self, segment: &SegmentResults, place: f64) -> Option<Formula> {
        let start_torque = self.start_torque(segment);
        let load = segment.distributed();
        if load.is_zero() {
            return Some(start_torque);
        }

        let Intensities { t_0, t_l, length } = self.intensities(segment)?;
        let x = self.named("x", Kind::Length, place * length.value(None));
        let under_uniform_load = start_torque - &t_0 * &x;
        if load.start == load.end {
            return Some(under_uniform_load);
        }
        Some(under_uniform_load - (t_l - t_0) * x.pow(2) / (2.0 * length))
    }

    fn elastic_stress(&mut self, train: Solved, worked: &WorkedSection, symbols: &Symbols) {
        let Some(stress) = symbols.stress.clone() else {
            return;
        };

        let section = worked.results.section();
        if let Ok(thin) = section.thin() {
            self.wall_stresses(train, worked, &thin, symbols);
        } else if let Ok(round) = section.round() {
            self.derive(stress, self.stress_at_radius(symbols, round.radius()));
        } else if let Some(z) = self.section_modulus(&section, &symbols.j) {
            self.derive(stress, symbols.torque.size() / z);
        }
    }

    /// τ = T·r/J.
    pub(super) fn stress_at_radius(&self, symbols: &Symbols, radius: Length) -> Formula {
        symbols.torque.size() * self.length("r", radius) / &symbols.j
    }

    fn elastic_twist(&mut self, segment: &SegmentResults, symbols: &Symbols) {
        let Some(twist) = symbols.twist.clone() else {
            return;
        };
        let (Some(length), Some(modulus)) = (&symbols.length, &symbols.modulus) else {
            return;
        };

        if segment.segment.end_section.is_none() {
            let mean_torque = match self.intensities(segment) {
                Some(Intensities { t_0, t_l, .. }) => {
                    self.start_torque(segment) - (2.0 * t_0 + t_l) * length / 6.0
                }
                None => symbols.torque.clone(),
            };
            self.derive(twist, mean_torque * length / (modulus * &symbols.j));
        } else if segment.distributed().is_zero()
            && let Some(start) = solid_diameter(segment, 0.0)
            && let Some(end) = solid_diameter(segment, 1.0)
        {
            // A solid cone under a uniform torque has a closed form.
            let d_0 = self.length("d_0", start);
            let d_l = self.length("d_L", end);
            let squares = d_0.pow(2) + &d_0 * &d_l + d_l.pow(2);
            let numerator = 32.0 * &symbols.torque * length * squares;
            let denominator = 3.0 * Formula::pi() * modulus * d_0.pow(3) * d_l.pow(3);
            self.derive(twist, numerator / denominator);
        } else {
            self.state(&twist, "∫T/(G·J) dx along the taper, by quadrature");
        }
    }

    /// The normal stresses of bending and axial load, combined with the shear by Mohr's circle.
    fn combined_stresses(&mut self, worked: &WorkedSection, symbols: &Symbols) {
        let segment = &worked.results;
        let is_given_here = |rule| worked.gives(Extreme::Combined(rule));
        if !segment.segment.has_normal_stress() || !Combination::ALL.into_iter().any(is_given_here)
        {
            return;
        }
        let section = segment.section();
        let normal = segment.elastic.normal_stresses_at(worked.place);
        let (Ok(NormalStresses { bending, axial }), Ok(round), Some(shear)) =
            (normal, section.round(), &symbols.stress)
        else {
            return;
        };
        let Some(area) = self.area(&section) else {
            return;
        };

        let moment = self.torque("M_b", segment.segment.bending);
        let force = self.force("N", segment.segment.axial);
        let r = self.length("r", round.radius());
        let bending = self.stress("σ_b", bending);
        let bending = self.derive(bending, 2.0 * moment.size() * r / &symbols.j);
        let axial = self.derive(self.stress("σ_a", axial), force / area);

        let half_tensile = (&bending + &axial) / 2.0;
        let largest = bending + axial.size();
        let principal = &half_tensile + (half_tensile.pow(2) + shear.pow(2)).sqrt();
        let max_shear = ((&largest / 2.0).pow(2) + shear.pow(2)).sqrt();
        let von_mises = (largest.pow(2) + 3.0 * shear.pow(2)).sqrt();

        self.combined_stress(worked, Combination::Principal, "σ_1", principal);
        self.combined_stress(worked, Combination::MaxShear, "τ_max", max_shear);
        self.combined_stress(worked, Combination::VonMises, "σ_vM", von_mises);
    }

    fn combined_stress(
        &mut self,
        worked: &WorkedSection,
        rule: Combination,
        symbol: &str,
        formula: Formula,
    ) {
        if worked.gives(Extreme::Combined(rule))
            && let Ok(stress) = worked.results.combined_stress(rule)
        {
            self.derive(self.stress(symbol, stress), formula);
        }
    }
}

/// The diameter at a fraction of the way along a segment, if it is round and solid there.
fn solid_diameter(segment: &SegmentResults, place: f64) -> Option<Length> {
    let round = segment.segment.section_at(place).round().ok()?;
    (round.bore.value == 0.0).then_some(round.outside)
}
