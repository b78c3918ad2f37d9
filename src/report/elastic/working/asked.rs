//! The working of those results of a segment that are shown only if the file asks for them.

use super::peaks::WorkedSection;
use super::segments::{Intensities, Symbols};
use crate::catalog::Output;
use crate::check::Member;
use crate::eval::Asked;
use crate::mechanics::{SegmentResults, si};
use crate::report::formula::Formula;
use crate::report::shafts::Solved;
use crate::report::steps::Sheet;
use crate::units::Kind;
use itertools::Itertools;
use uom::si::f64::Length;

/// The results that rest on the stress-strain law whether or not the segment has yielded.
const YIELD_RESULTS: [Output; 6] = [
    Output::YieldTorque,
    Output::YieldTwist,
    Output::PlasticTorque,
    Output::UltimateTorque,
    Output::RuptureModulus,
    Output::ResidualStressAt,
];

impl Sheet<'_> {
    /// Works what is asked of a segment, and its share of any mass or energy asked of its shaft.
    /// Each result is worked at the one section that gives it.
    pub(super) fn asked_of_segment(
        &mut self,
        train: Solved,
        worked: &WorkedSection,
        symbols: &Symbols,
    ) {
        let segment = &worked.results;
        let page = self.page;
        let own = page
            .asked(train.node, Member::Segment(segment.id.0))
            .copied();
        let shares = page
            .asked(train.node, Member::Shaft(segment.shaft().0))
            .filter_map(|asked| share_of(segment, asked));

        let question = |asked: &Asked| (asked.answer.output.word(), asked.at.to_bits());
        for asked in own.chain(shares).unique_by(question) {
            if worked.answers(&asked) {
                self.asked_result(train, worked, symbols, &asked);
            }
        }
    }

    fn asked_result(
        &mut self,
        train: Solved,
        worked: &WorkedSection,
        symbols: &Symbols,
        asked: &Asked,
    ) {
        let segment = &worked.results;
        let output = asked.answer.output;
        let at: Length = si(asked.at);
        let is_pure_torsion = !segment.segment.has_normal_stress();

        let (symbol, formula) = match output {
            Output::Strain => ("γ", self.strain(segment, symbols)),
            Output::TwistRate => ("θ′", symbols.twist_rate()),
            Output::Stiffness => ("k", symbols.stiffness()),
            Output::Rigidity => ("GJ", symbols.rigidity()),
            Output::Power => ("P", self.power(train, segment)),
            Output::Energy => ("U", symbols.energy()),
            Output::Mass => ("m", self.mass(segment, symbols)),
            Output::StressAt => ("τ(r)", Some(self.stress_at_radius(symbols, at))),
            Output::TorqueAt => ("T(x)", self.torque_at_distance(segment, at)),
            Output::RotationAt => ("φ(x)", self.rotation_at(segment, symbols, at)),
            Output::Principal if is_pure_torsion => ("σ_1", symbols.stress.clone()),
            Output::MaxShear if is_pure_torsion => ("τ_max", symbols.stress.clone()),
            Output::VonMises if is_pure_torsion => ("σ_vM", symbols.von_mises()),
            Output::YieldTorque if !worked.has_yielded() => ("T_Y", self.yield_torque(segment)),
            Output::YieldTwist if segment.segment.is_tapered() => {
                ("θ_Y", self.taper_yield_twist(segment))
            }
            Output::YieldTwist => ("θ_Y", self.yield_twist(segment, symbols)),
            Output::PlasticTorque => ("T_P", self.plastic_torque(segment)),
            Output::UltimateTorque => ("T_U", self.ultimate_torque(segment)),
            Output::RuptureModulus => ("τ_R", self.rupture_modulus(segment)),
            Output::ResidualStressAt => ("τ_r(r)", self.residual_stress(segment, symbols, at)),
            Output::Area => {
                self.area(&segment.section());
                return;
            }
            // These are in the segment's other steps, need no working, or are not its results.
            Output::Force
            | Output::J
            | Output::K
            | Output::KAxial
            | Output::KBending
            | Output::Length
            | Output::Load
            | Output::MaxShear
            | Output::Principal
            | Output::Ratio
            | Output::Reaction
            | Output::Rotation
            | Output::SectionModulus
            | Output::Speed
            | Output::Stress
            | Output::Torque
            | Output::Twist
            | Output::VonMises
            | Output::Capacity
            | Output::Centre
            | Output::Deflection
            | Output::Factor
            | Output::Forces
            | Output::Index
            | Output::ShearFlow
            | Output::Stresses
            | Output::CoreRadius
            | Output::PermanentRotation
            | Output::PermanentTwist
            | Output::ResidualTorque
            | Output::YieldTorque => return,
        };

        let result = self.named(symbol, asked.answer.kind, asked.value);
        self.attempt_or_state(&result, formula, how_found(segment, output));
    }

    /// γ = τ/G or, past yield, θ′·r.
    fn strain(&self, segment: &SegmentResults, symbols: &Symbols) -> Option<Formula> {
        if !segment.has_yielded() {
            return Some(symbols.stress.as_ref()? / symbols.modulus.as_ref()?);
        }

        let rate = self.named("θ′", Kind::TwistRate, segment.twist_rate().ok()?.value);
        let r = self.length("r", segment.section().round().ok()?.radius());
        Some(rate.size() * r)
    }

    /// θ_Y = T_Y/k, with the stiffness of the whole taper.
    fn taper_yield_twist(&self, segment: &SegmentResults) -> Option<Formula> {
        let stiffness = segment.stiffness().ok()?;
        let k = self.named("k", Kind::TorsionalStiffness, stiffness.value);
        Some(self.torque("T_Y", segment.yield_torque().ok()?) / k)
    }

    /// P = |T·ω|.
    fn power(&self, train: Solved, segment: &SegmentResults) -> Option<Formula> {
        let speed = self.speed(train, segment.shaft())?;
        let torque = self.torque("T", segment.torque());
        Some((torque * speed).size())
    }

    /// m = ρ·A·L, unless the segment tapers. The step for A is written on the way.
    fn mass(&mut self, segment: &SegmentResults, symbols: &Symbols) -> Option<Formula> {
        if segment.segment.is_tapered() {
            return None;
        }

        let density = self.named(
            "ρ",
            Kind::Density,
            segment.segment.material.density()?.value,
        );
        let area = self.area(&segment.section())?;
        Some(density * area * symbols.length.as_ref()?)
    }

    fn torque_at_distance(&self, segment: &SegmentResults, x: Length) -> Option<Formula> {
        let length = segment.length().ok()?;
        self.torque_at(segment, x.value / length.value)
    }

    /// φ(x) = φ₀ + ∫T dx/(G·J).
    fn rotation_at(
        &self,
        segment: &SegmentResults,
        symbols: &Symbols,
        x: Length,
    ) -> Option<Formula> {
        let start_rotation = self.angle("φ_0", segment.rotation_along(0.0).ok()?);
        let x = self.length("x", x);

        let mut integral = self.start_torque(segment) * &x;
        if let Some(Intensities { t_0, t_l, length }) = self.intensities(segment) {
            integral = integral - &t_0 * x.pow(2) / 2.0 - (t_l - t_0) * x.pow(3) / (6.0 * length);
        }
        Some(start_rotation + integral / symbols.rigidity()?)
    }
}

/// A segment's part of a result of its shaft, if that is a sum over the segments.
fn share_of(segment: &SegmentResults, of_shaft: &Asked) -> Option<Asked> {
    let output = of_shaft.answer.output;
    let value = if output == Output::Mass {
        segment.mass().ok()?.value
    } else if output == Output::Energy {
        segment.energy().ok()?.value
    } else {
        return None;
    };
    Some(Asked { value, ..*of_shaft })
}

/// What to say of a result where its usual formula does not hold.
fn how_found(segment: &SegmentResults, output: Output) -> &'static str {
    if YIELD_RESULTS.contains(&output) {
        "from the stress-strain law, with any reverse yield"
    } else if segment.has_yielded() {
        "from the stress-strain law"
    } else {
        "integrated along the segment"
    }
}
