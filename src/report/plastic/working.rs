//! The working of a segment beyond yield and after unloading, and of the limits that yield sets.
//!
//! τ_Y is the yield stress in shear, and ρ is the radius of the core that is still elastic.

use crate::mechanics::SegmentResults;
use crate::mechanics::plastic::SectionState;
use crate::mechanics::plastic::law::{Law, Ring};
use crate::report::elastic::working::Symbols;
use crate::report::formula::Formula;
use crate::report::steps::Sheet;
use crate::units::Kind;
use uom::si::f64::Length;

/// A stress within this fraction of the yield stress is taken to be at it.
const YIELD_TOLERANCE: f64 = 1e-9;

/// A yielded section at full load, with its symbols.
struct Yielded {
    state: SectionState,
    yield_stress: Formula,
    radius: Formula,
    core: Formula,
}

/// The steps of a segment in a plastic analysis.
impl Sheet<'_> {
    /// Works the elastic core, the stress and the twist of a segment that has yielded.
    pub(in crate::report) fn yielded(&mut self, segment: &SegmentResults, symbols: &Symbols) {
        let Some(section) = self.yielded_section(segment) else {
            return;
        };

        let yield_torque = self.torque("T_Y", segment.yield_torque().unwrap_or_default());
        let formula = &section.yield_stress * &symbols.j / &section.radius;
        let yield_torque = self.derive(yield_torque, formula);

        self.core_radius(&section, &symbols.torque, yield_torque);
        if let Some(stress) = &symbols.stress {
            self.state(stress, explain_stress(&section, stress));
        }
        self.yielded_twist(segment, &section, symbols);
    }

    fn yielded_section(&self, segment: &SegmentResults) -> Option<Yielded> {
        let state = segment.state_at(segment.critical_place())?;
        Some(Yielded {
            yield_stress: self.yield_stress(segment)?,
            radius: self.length("r", state.law.round.radius()),
            core: self.length("ρ", segment.core_radius().ok()?),
            state,
        })
    }

    /// A solid, perfectly plastic bar has a closed form for ρ. For any other, ρ is stated and the
    /// stresses are then shown to add up to the torque.
    fn core_radius(&mut self, section: &Yielded, torque: &Formula, yield_torque: Formula) {
        let Yielded {
            state,
            yield_stress,
            radius,
            core,
        } = section;
        let is_perfectly_plastic = !state.law.can_fail();

        let solid = radius * (4.0 - 3.0 * torque.size() / yield_torque).cbrt();
        if is_perfectly_plastic && self.attempt(core, solid, "the elastic core's radius") {
            return;
        }
        self.state(
            core,
            "the elastic core's radius, found so that the stresses add up to the torque",
        );

        let torque = self.named("|T|", Kind::Torque, torque.value(None).abs());
        let bore = self.length("r_i", state.law.round.bore_radius());
        let pi = &Formula::pi();
        let in_core = pi * yield_stress * (core.pow(4) - bore.pow(4)) / (2.0 * core);
        let in_ring = 2.0 * pi * yield_stress * (radius.pow(3) - core.pow(3)) / 3.0;
        let remark = "the elastic core, and the yielded ring";
        if is_perfectly_plastic && self.attempt(&torque, in_core + in_ring, remark) {
            return;
        }

        let rings = self.torque_of_rings(&state.law, state.loaded.rate());
        let remark = "ring by ring, with τ = a + b·r/rₒ out to each one's radius rₒ";
        self.attempt(&torque, rings, remark);
    }

    /// The edge of the core is just at yield, so θ′ = τ_Y/(G·ρ). Then θ = θ′·L.
    fn yielded_twist(&mut self, segment: &SegmentResults, section: &Yielded, symbols: &Symbols) {
        let (Ok(rate), Some(modulus)) = (segment.twist_rate(), &symbols.modulus) else {
            return;
        };

        let size = &section.yield_stress / (modulus * &section.core);
        let formula = if rate.value < 0.0 { -size } else { size };
        let rate = self.named("θ′", Kind::TwistRate, rate.value);
        self.attempt_or_state(&rate, Some(formula), "from the rotations of its ends");

        if let (Some(twist), Some(length)) = (&symbols.twist, &symbols.length) {
            self.attempt_or_state(twist, Some(rate * length), "∫θ′ dx, slice by slice");
        }
    }

    /// Works the torque and the twist that stay in a segment after unloading, if any do.
    pub(in crate::report) fn released(&mut self, segment: &SegmentResults, symbols: &Symbols) {
        let Ok(residual) = segment.residual_torque() else {
            return;
        };
        if residual.value != 0.0 {
            let how = "left after unloading, by equilibrium and compatibility with no load";
            self.state(&self.torque("T_r", residual), how);
        } else if !segment.has_yielded() {
            return;
        }

        let Ok(permanent) = segment.permanent_twist() else {
            return;
        };
        let permanent = self.angle("θ_p", permanent);
        if let Some(formula) = self.permanent_twist(segment, symbols)
            && self.attempt(&permanent, formula, "unloading is elastic")
        {
            return;
        }
        self.state(
            &permanent,
            "after unloading, slice by slice, with any reverse yield",
        );
    }
}

/// Formulas. These write nothing, and there is none where something in it is not known.
impl Sheet<'_> {
    /// T_Y = τ_Y·Z.
    pub(in crate::report) fn yield_torque(&self, segment: &SegmentResults) -> Option<Formula> {
        Some(self.yield_stress(segment)? * self.elastic_section_modulus(segment)?)
    }

    /// θ_Y = T_Y·L/(G·J).
    pub(in crate::report) fn yield_twist(
        &self,
        segment: &SegmentResults,
        symbols: &Symbols,
    ) -> Option<Formula> {
        symbols.twist_under(self.torque("T_Y", segment.yield_torque().ok()?))
    }

    /// T_P = 2π·τ_Y·(r³ − rᵢ³)/3.
    pub(in crate::report) fn plastic_torque(&self, segment: &SegmentResults) -> Option<Formula> {
        let round = segment.section().round().ok()?;
        let mut cubes = self.length("r", round.radius()).pow(3);
        if round.bore.value > 0.0 {
            cubes = cubes - self.length("r_i", round.bore_radius()).pow(3);
        }
        Some(2.0 * Formula::pi() * self.yield_stress(segment)? * cubes / 3.0)
    }

    /// The torque with the surface at the end of the curve or, with no curve, the plastic torque.
    pub(in crate::report) fn ultimate_torque(&self, segment: &SegmentResults) -> Option<Formula> {
        let law = segment.critical_law()?;
        if law.can_fail() {
            Some(self.torque_of_rings(&law, law.failure_rate()))
        } else {
            self.plastic_torque(segment)
        }
    }

    /// τ_R = T_U/Z.
    pub(in crate::report) fn rupture_modulus(&self, segment: &SegmentResults) -> Option<Formula> {
        let ultimate = self.torque("T_U", segment.ultimate_torque().ok()?);
        Some(ultimate / self.elastic_section_modulus(segment)?)
    }

    /// The stress under load, less the elastic stress of the torque that is taken off.
    pub(in crate::report) fn residual_stress(
        &self,
        segment: &SegmentResults,
        symbols: &Symbols,
        radius: Length,
    ) -> Option<Formula> {
        let loaded = self.stress("τ(r)", segment.stress_at(radius).ok()?);
        let removed = self.torque_removed(segment, symbols)?;
        let r = self.length("r", radius);
        Some(loaded - removed.size() * r / &symbols.j)
    }

    /// The twist under load, less the elastic twist of the torque that is taken off.
    fn permanent_twist(&self, segment: &SegmentResults, symbols: &Symbols) -> Option<Formula> {
        let removed = self.torque_removed(segment, symbols)?;
        Some(symbols.twist.as_ref()? - symbols.twist_under(removed)?)
    }

    /// The torque that unloading takes off: T − T_r.
    fn torque_removed(&self, segment: &SegmentResults, symbols: &Symbols) -> Option<Formula> {
        let residual = segment.residual_torque().ok()?;
        if residual.value == 0.0 {
            return Some(symbols.torque.clone());
        }
        Some(&symbols.torque - self.torque("T_r", residual))
    }

    /// ∫τ·2πr² dr at a rate of twist, over the rings in each of which τ is linear in r.
    fn torque_of_rings(&self, law: &Law, rate: f64) -> Formula {
        let mut terms = Vec::new();
        law.visit_rings(rate, |ring| {
            let number = terms.len() + 1;
            terms.push(self.torque_of_ring(&ring, number, rate));
        });
        Formula::sum(terms)
    }

    /// With τ = a + b·r/rₒ, a ring carries 2π·a·(rₒ³ − rᵢ³)/3 + π·b·(rₒ⁴ − rᵢ⁴)/(2·rₒ).
    /// Rings are numbered outward from 1.
    fn torque_of_ring(&self, ring: &Ring, number: usize, rate: f64) -> Formula {
        let inner = self.named(format!("r_{}", number - 1), Kind::Length, ring.inner);
        let outer = self.named(format!("r_{number}"), Kind::Length, ring.outer);
        let difference_of = |power| {
            if ring.inner == 0.0 {
                outer.pow(power)
            } else {
                outer.pow(power) - inner.pow(power)
            }
        };

        let mut terms = Vec::new();
        if ring.intercept != 0.0 {
            let a = self.named(format!("a_{number}"), Kind::Stress, ring.intercept);
            terms.push(2.0 * Formula::pi() * a * difference_of(3) / 3.0);
        }
        if ring.modulus != 0.0 {
            let rise = ring.modulus * rate.abs() * ring.outer;
            let b = self.named(format!("b_{number}"), Kind::Stress, rise);
            terms.push(Formula::pi() * b * difference_of(4) / (2.0 * &outer));
        }
        Formula::sum(terms)
    }

    fn yield_stress(&self, segment: &SegmentResults) -> Option<Formula> {
        Some(self.stress("τ_Y", segment.segment.material.shear_yield()?))
    }

    fn elastic_section_modulus(&self, segment: &SegmentResults) -> Option<Formula> {
        let modulus = segment.section().section_modulus().ok()?;
        Some(self.named("Z", Kind::SectionModulus, modulus.value))
    }
}

/// Why the peak stress in a yielded section has the value that it has.
fn explain_stress(section: &Yielded, stress: &Formula) -> &'static str {
    let yield_stress = section.yield_stress.value(None);
    if section.state.law.can_fail() {
        "from the curve, at the surface"
    } else if stress.value(None) < yield_stress * (1.0 - YIELD_TOLERANCE) {
        "below the yield stress, since its twist has turned back"
    } else {
        "the yield stress"
    }
}
