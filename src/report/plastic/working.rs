//! The working beyond yield.

use crate::catalog::Output;
use crate::eval::Asked;
use crate::mechanics::plastic::law::{Law, Ring};
use crate::mechanics::{SegmentResults, si};
use crate::report::elastic::segments::Symbols;
use crate::report::formula::Formula;
use crate::report::steps::Sheet;
use crate::units::Kind;

impl Sheet<'_> {
    fn yield_stress(&self, segment: &SegmentResults) -> Option<Formula> {
        Some(self.named(
            "τ_Y",
            Kind::Stress,
            segment.segment.material.shear_yield()?.value,
        ))
    }

    /// ∫τ·2πr² dr, ring by ring: in each, τ = a + b·r.
    fn ring_sum(&self, law: &Law, rate: f64) -> Formula {
        let mut terms = Vec::new();
        law.visit_rings(
            rate,
            |Ring {
                 inner,
                 outer,
                 intercept,
                 modulus,
             }| {
                let radii = [inner, outer];
                let ring = terms.len();
                let [inner, outer] = [0, 1].map(|side| {
                    self.named(format!("r_{}", ring + side), Kind::Length, radii[side])
                });
                let across = |power: i32| {
                    if radii[0] == 0.0 {
                        outer.pow(power)
                    } else {
                        outer.pow(power) - inner.pow(power)
                    }
                };
                let level = (intercept != 0.0).then(|| {
                    Formula::from(2.0)
                        * Formula::pi()
                        * self.named(format!("a_{}", ring + 1), Kind::Stress, intercept)
                        * across(3)
                        / 3.0
                });
                let rise = self.named(
                    format!("b_{}", ring + 1),
                    Kind::Stress,
                    modulus * rate.abs() * radii[1],
                );
                terms.push(Formula::sum(
                    level.into_iter().chain(
                        (modulus != 0.0).then(|| {
                            Formula::pi() * rise * across(4) / (Formula::from(2.0) * &outer)
                        }),
                    ),
                ));
            },
        );
        Formula::sum(terms)
    }

    pub(in crate::report) fn yielded(&mut self, segment: &SegmentResults, symbols: &Symbols) {
        const RINGS: &str = "ring by ring, with τ = a + b·r/rₒ out to each one's radius rₒ";
        let (Some(state), Some(limit), Ok(core)) = (
            segment.state_at(segment.critical_place()),
            self.yield_stress(segment),
            segment.core_radius(),
        ) else {
            return;
        };
        let (round, core) = (state.law.round, self.length("ρ", core));
        let radius = self.length("r", round.radius());
        let first = self.derive(
            self.named(
                "T_Y",
                Kind::Torque,
                segment.yield_torque().unwrap_or_default().value,
            ),
            limit.clone() * &symbols.j / &radius,
        );
        let solid_core = radius
            * Formula::call(
                crate::report::formula::Call::Cbrt,
                vec![Formula::from(4.0) - Formula::from(3.0) * symbols.torque.size() / first],
            );
        let size = self.named("|T|", Kind::Torque, symbols.torque.value(None).abs());
        if state.law.can_fail() || !self.attempt(&core, solid_core, "the elastic core's radius") {
            self.state(
                &core,
                "the elastic core's radius, found so that the stresses add up to the torque",
            );
            let (bore, outer) = (
                self.length("r_i", round.bore_radius()),
                self.length("r", round.radius()),
            );
            let elastic =
                Formula::pi() * &limit * (core.pow(4) - bore.pow(4)) / (Formula::from(2.0) * &core);
            let yielded =
                Formula::from(2.0) * Formula::pi() * &limit * (outer.pow(3) - core.pow(3)) / 3.0;
            if state.law.can_fail()
                || !self.attempt(
                    &size,
                    elastic + yielded,
                    "the elastic core, and the yielded ring",
                )
            {
                self.attempt(&size, self.ring_sum(&state.law, state.loaded.rate()), RINGS);
            }
        }
        symbols.stress.iter().for_each(|stress| {
            self.state(
                stress,
                if state.law.can_fail() {
                    "from the curve, at the surface"
                } else if stress.value(None) < limit.value(None) * (1.0 - 1e-9) {
                    "below the yield stress, since its twist has turned back"
                } else {
                    "the yield stress"
                },
            )
        });
        let (Ok(rate), Some(modulus)) = (segment.twist_rate(), &symbols.modulus) else {
            return;
        };
        let (by_core, rate) = (
            limit / (modulus.clone() * core),
            self.named("θ′", Kind::TwistRate, rate.value),
        );
        if !self.attempt(
            &rate,
            if rate.value(None) < 0.0 {
                -by_core
            } else {
                by_core
            },
            "",
        ) {
            self.state(&rate, "from the rotations of its ends");
        }
        if let (Some(twist), Some(length)) = (&symbols.twist, &symbols.length)
            && !self.attempt(twist, rate * length, "")
        {
            self.state(twist, "∫θ′ dx, slice by slice");
        }
    }

    /// The torque that unloading takes off.
    fn relief(&self, segment: &SegmentResults, symbols: &Symbols) -> Option<Formula> {
        let residual = segment.residual_torque().ok()?.value;
        Some(if residual == 0.0 {
            symbols.torque.clone()
        } else {
            symbols.torque.clone() - self.named("T_r", Kind::Torque, residual)
        })
    }

    pub(in crate::report) fn released(&mut self, segment: &SegmentResults, symbols: &Symbols) {
        let Some(residual) = segment
            .residual_torque()
            .ok()
            .filter(|torque| torque.value != 0.0 || segment.has_yielded())
        else {
            return;
        };
        if residual.value != 0.0 {
            self.state(
                &self.named("T_r", Kind::Torque, residual.value),
                "left after unloading, by equilibrium and compatibility with no load",
            );
        }
        let Ok(permanent) = segment
            .permanent_twist()
            .map(|twist| self.named("θ_p", Kind::Angle, twist.value))
        else {
            return;
        };
        let formula = (|| {
            Some(
                symbols.twist.clone()?
                    - self.relief(segment, symbols)? * symbols.length.as_ref()?
                        / symbols.rigidity()?,
            )
        })();
        if !formula.is_some_and(|formula| self.attempt(&permanent, formula, "unloading is elastic"))
        {
            self.state(
                &permanent,
                "after unloading, slice by slice, with any reverse yield",
            );
        }
    }

    pub(in crate::report) fn asked_of_yield(
        &mut self,
        segment: &SegmentResults,
        symbols: &Symbols,
        asked: &Asked,
    ) {
        let (section, law) = (
            segment.section(),
            Law::at(segment.segment, segment.critical_place()),
        );
        let modulus = section
            .section_modulus()
            .ok()
            .map(|modulus| self.named("Z", Kind::SectionModulus, modulus.value));
        let torque = |symbol, torque: Result<uom::si::f64::Torque, _>| {
            torque
                .ok()
                .map(|torque| self.named(symbol, Kind::Torque, torque.value))
        };
        let fully_plastic = || {
            let round = section.round().ok()?;
            let cubes = (round.bore.value > 0.0)
                .then(|| self.length("r_i", round.bore_radius()).pow(3))
                .into_iter()
                .fold(self.length("r", round.radius()).pow(3), |outer, inner| {
                    outer - inner
                });
            Some(Formula::from(2.0) * Formula::pi() * self.yield_stress(segment)? * cubes / 3.0)
        };
        let (symbol, formula) = match asked.answer.output {
            Output::YieldTorque if !segment.has_yielded() => (
                "T_Y",
                self.yield_stress(segment)
                    .zip(modulus)
                    .map(|(stress, modulus)| stress * modulus),
            ),
            Output::YieldTwist => (
                "θ_Y",
                (|| {
                    Some(
                        torque("T_Y", segment.yield_torque())? * symbols.length.as_ref()?
                            / symbols.rigidity()?,
                    )
                })(),
            ),
            Output::PlasticTorque => ("T_P", fully_plastic()),
            Output::UltimateTorque => (
                "T_U",
                law.and_then(|law| {
                    if law.can_fail() {
                        Some(self.ring_sum(&law, law.failure_rate()))
                    } else {
                        fully_plastic()
                    }
                }),
            ),
            Output::RuptureModulus => (
                "τ_R",
                torque("T_U", segment.ultimate_torque())
                    .zip(modulus)
                    .map(|(torque, modulus)| torque / modulus),
            ),
            Output::ResidualStressAt => (
                "τ_r(r)",
                (|| {
                    let loaded = self.named(
                        "τ(r)",
                        Kind::Stress,
                        segment.stress_at(si(asked.at)).ok()?.value,
                    );
                    Some(
                        loaded
                            - self.relief(segment, symbols)?.size()
                                * self.length("r", si(asked.at))
                                / &symbols.j,
                    )
                })(),
            ),
            _ => return,
        };
        let result = self.named(symbol, asked.answer.kind, asked.value);
        if !formula.is_some_and(|formula| self.attempt(&result, formula, "")) {
            self.state(
                &result,
                "from the stress-strain law, with any reverse yield",
            );
        }
    }
}
