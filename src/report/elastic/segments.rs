//! A segment's stress and twist, and whatever else of it is asked for.

use crate::catalog::Output;
use crate::check::{Member, Subject};
use crate::eval::Asked;
use crate::mechanics::elastic::{Combination, NormalStresses};
use crate::mechanics::section::{Shape, Thin};
use crate::mechanics::{SegmentResults, si};
use crate::report::formula::Formula;
use crate::report::shafts::Solved;
use crate::report::steps::Sheet;
use crate::units::Kind;

/// A segment's quantities at its most stressed section.
pub(in crate::report) struct Symbols {
    pub torque: Formula,
    pub j: Formula,
    pub length: Option<Formula>,
    pub modulus: Option<Formula>,
    pub stress: Option<Formula>,
    pub twist: Option<Formula>,
}

impl Symbols {
    pub fn rigidity(&self) -> Option<Formula> {
        Some(self.modulus.clone()? * &self.j)
    }
}

impl Sheet<'_> {
    pub(super) fn segment(&mut self, train: Solved, segment: &SegmentResults) {
        let (section, place) = (segment.section(), segment.critical_place());
        let varies = !segment.distributed().is_zero() || segment.segment.is_tapered();
        let distance = segment.length().map_or(
            format!("{:.0} % of the way along", 100.0 * place),
            |length| {
                format!(
                    "x = {}",
                    self.page.result(Kind::Length, place * length.value)
                )
            },
        );
        self.caption(format!(
            "Segment {}{}",
            train.segment_name(segment),
            if varies {
                format!(", most stressed at {distance}")
            } else {
                String::new()
            }
        ));
        let symbols = Symbols {
            torque: self.named("T", Kind::Torque, segment.critical_torque().value),
            j: self.torsion_constant(&section),
            length: segment.length().ok().map(|length| self.length("L", length)),
            modulus: segment
                .modulus()
                .ok()
                .map(|modulus| self.named("G", Kind::Modulus, modulus.value)),
            stress: segment
                .stress()
                .ok()
                .map(|stress| self.named("τ", Kind::Stress, stress.value)),
            twist: segment
                .twist()
                .ok()
                .map(|twist| self.named("θ", Kind::Angle, twist.value)),
        };
        if let (Some(formula), false) = (
            self.torque_at(segment, place),
            segment.distributed().is_zero() || place == 0.0,
        ) {
            self.derive(symbols.torque.clone(), formula);
        }
        if segment.has_yielded() {
            self.yielded(segment, &symbols);
        } else {
            self.elastic_stress(train, segment, &symbols);
            self.elastic_twist(segment, &symbols);
        }
        self.combined(segment, &symbols);
        let shaft = segment.shaft();
        let summed = self
            .page
            .asked(train.node, Member::Shaft(shaft.0))
            .filter(|asked| matches!(asked.answer.output, Output::Mass | Output::Energy));
        let own_share = |asked: &Asked| {
            Some(Asked {
                value: if asked.answer.output == Output::Mass {
                    segment.mass().ok()?.value
                } else {
                    segment.energy().ok()?.value
                },
                ..*asked
            })
        };
        let asked: Vec<_> = self
            .page
            .asked(train.node, Member::Segment(segment.id.0))
            .copied()
            .chain(summed.filter_map(own_share))
            .collect();
        for asked in itertools::Itertools::unique_by(asked.iter(), |asked| {
            (asked.answer.output.word(), asked.at.to_bits())
        }) {
            self.asked_of_segment(train, segment, &symbols, asked);
        }
        self.released(segment, &symbols);
    }

    /// The torque a fraction of the way along, from the distributed load.
    fn torque_at(&self, segment: &SegmentResults, place: f64) -> Option<Formula> {
        let start = self.named("T_0", Kind::Torque, segment.torque_along(0.0).value);
        if segment.distributed().is_zero() {
            return Some(start);
        }
        let [first, last, length] = self.intensities(segment)?;
        let x = self.named("x", Kind::Length, place * length.value(None));
        let uniform = start - first.clone() * &x;
        Some(
            if segment.distributed().start == segment.distributed().end {
                uniform
            } else {
                uniform - (last - first) * x.pow(2) / (Formula::from(2.0) * length)
            },
        )
    }

    fn elastic_stress(&mut self, train: Solved, segment: &SegmentResults, symbols: &Symbols) {
        let (section, Some(stress)) = (segment.section(), symbols.stress.clone()) else {
            return;
        };
        if let Ok(thin) = section.thin() {
            let distinct = if let Shape::Tube(_) = section.0 {
                2
            } else {
                thin.walls.len()
            };
            return self.walls(train, segment, (&thin, distinct), symbols);
        }
        let formula = match section.round() {
            Ok(round) => {
                Some(symbols.torque.size() * self.length("r", round.radius()) / &symbols.j)
            }
            Err(_) => self
                .section_modulus(&section, &symbols.j)
                .map(|modulus| symbols.torque.size() / modulus),
        };
        formula
            .into_iter()
            .for_each(|formula| _ = self.derive(stress.clone(), formula));
    }

    fn walls(
        &mut self,
        train: Solved,
        segment: &SegmentResults,
        (thin, distinct): (&Thin, usize),
        symbols: &Symbols,
    ) {
        let size = segment.critical_torque().abs();
        let flow = |sheet: &Self, cell: usize| {
            sheet.named(
                if thin.cells.len() == 1 {
                    "q".to_owned()
                } else {
                    format!("q_{}", cell + 1)
                },
                Kind::ShearFlow,
                thin.cell_flow(cell, size),
            )
        };
        for cell in 0..thin.cells.len() {
            let formula = match thin.cells.len() == 1
                && thin.walls.iter().all(|wall| !wall.is_open())
            {
                true => {
                    symbols.torque.size()
                        / (Formula::from(2.0) * self.named("A_m", Kind::Area, thin.cells[0].value))
                }
                false => symbols.torque.size() * self.unit_flow(thin, cell) / &symbols.j,
            };
            self.derive(flow(self, cell), formula);
        }
        for (index, wall) in thin.walls.iter().enumerate().take(distinct) {
            let (Ok(stress), Ok(ratio)) = (segment.wall_stress(index), thin.modulus_ratio(index))
            else {
                continue;
            };
            let thickness = self.length(format!("t_{}", index + 1), wall.thickness);
            let formula = match wall.cells {
                _ if wall.is_open() && ratio == 1.0 => {
                    symbols.torque.size() * thickness / &symbols.j
                }
                _ if wall.is_open() => {
                    symbols.torque.size()
                        * self.named(format!("g_{}", index + 1), Kind::Number, ratio)
                        * thickness
                        / &symbols.j
                }
                [Some(left), Some(right)] => {
                    (flow(self, left) - flow(self, right)).size() / thickness
                }
                [left, right] => flow(self, left.or(right).unwrap_or_default()) / thickness,
            };
            let name = self
                .page
                .run
                .program
                .describe(Subject {
                    node: train.node,
                    member: Member::Wall(segment.id.0, index),
                })
                .text
                .to_string();
            self.derive_with(
                self.named(format!("τ_{}", index + 1), Kind::Stress, stress.value),
                formula,
                &name,
            );
        }
    }

    fn elastic_twist(&mut self, segment: &SegmentResults, symbols: &Symbols) {
        let (Some(twist), Some(length), Some(modulus)) =
            (symbols.twist.clone(), &symbols.length, &symbols.modulus)
        else {
            return;
        };
        let solid = |place: f64| {
            segment
                .segment
                .section_at(place)
                .round()
                .ok()
                .filter(|round| round.bore.value == 0.0)
                .map(|round| round.outside)
        };
        let formula = match (
            &segment.segment.end_section,
            solid(0.0).zip(solid(1.0)),
            self.intensities(segment)
                .filter(|_| !segment.distributed().is_zero()),
        ) {
            (None, _, None) => symbols.torque.clone() * length / (modulus.clone() * &symbols.j),
            (None, _, Some([first, last, _])) => {
                let mean = self.named("T_0", Kind::Torque, segment.torque_along(0.0).value)
                    - (Formula::from(2.0) * first + last) * length / 6.0;
                mean * length / (modulus.clone() * &symbols.j)
            }
            (_, Some((start, end)), None) => {
                let (a, b) = (self.length("d_0", start), self.length("d_L", end));
                Formula::from(32.0)
                    * &symbols.torque
                    * length
                    * (a.pow(2) + a.clone() * &b + b.pow(2))
                    / (Formula::from(3.0) * Formula::pi() * modulus * a.pow(3) * b.pow(3))
            }
            _ => return self.state(&twist, "∫T/(G·J) dx along the taper, by quadrature"),
        };
        self.derive(twist, formula);
    }

    fn combined(&mut self, segment: &SegmentResults, symbols: &Symbols) {
        let (section, place) = (segment.section(), segment.critical_place());
        let (true, Ok(NormalStresses { bending, axial }), Ok(round), Some(shear)) = (
            segment.segment.has_normal_stress(),
            segment.elastic.normal_stresses_at(place),
            section.round(),
            &symbols.stress,
        ) else {
            return;
        };
        let Some(area) = self.area(&section) else {
            return;
        };
        let moment = self.named("M_b", Kind::Torque, segment.segment.bending.value);
        let bending = self.derive(
            self.named("σ_b", Kind::Stress, bending.value),
            Formula::from(2.0) * moment.size() * self.length("r", round.radius()) / &symbols.j,
        );
        let axial = self.derive(
            self.named("σ_a", Kind::Stress, axial.value),
            self.named("N", Kind::Force, segment.segment.axial.value) / area,
        );
        let (tensile, largest) = ((bending.clone() + &axial) / 2.0, bending + axial.size());
        for (symbol, rule, formula) in [
            (
                "σ_1",
                Combination::Principal,
                tensile.clone() + (tensile.pow(2) + shear.pow(2)).sqrt(),
            ),
            (
                "τ_max",
                Combination::MaxShear,
                ((largest.clone() / 2.0).pow(2) + shear.pow(2)).sqrt(),
            ),
            (
                "σ_vM",
                Combination::VonMises,
                (largest.pow(2) + Formula::from(3.0) * shear.pow(2)).sqrt(),
            ),
        ] {
            let Ok(stress) = segment.combined_stress(rule) else {
                continue;
            };
            let result = self.named(symbol, Kind::Stress, stress.value);
            if !self.attempt(&result, formula, "") {
                self.state(&result, "at another section of the taper");
            }
        }
    }

    fn asked_of_segment(
        &mut self,
        train: Solved,
        segment: &SegmentResults,
        symbols: &Symbols,
        asked: &Asked,
    ) {
        let (section, torque, at) = (
            segment.section(),
            symbols.torque.clone(),
            self.named("x", Kind::Length, asked.at),
        );
        let shaft = segment.shaft();
        let rigidity = symbols.rigidity();
        let is_combined = segment.segment.has_normal_stress();
        let (symbol, formula) = match asked.answer.output {
            Output::Strain if segment.has_yielded() => (
                "γ",
                (|| {
                    Some(
                        self.named("θ′", Kind::TwistRate, segment.twist_rate().ok()?.value)
                            .size()
                            * self.length("r", section.round().ok()?.radius()),
                    )
                })(),
            ),
            Output::Strain => (
                "γ",
                symbols
                    .stress
                    .clone()
                    .zip(symbols.modulus.as_ref())
                    .map(|(stress, modulus)| stress / modulus),
            ),
            Output::TwistRate => ("θ′", rigidity.map(|rigidity| torque / rigidity)),
            Output::Stiffness => (
                "k",
                rigidity
                    .zip(symbols.length.as_ref())
                    .map(|(rigidity, length)| rigidity / length),
            ),
            Output::Rigidity => ("GJ", rigidity),
            Output::Power => (
                "P",
                self.speed(train, shaft).map(|speed| {
                    (self.named("T", Kind::Torque, segment.torque().value) * speed).size()
                }),
            ),
            Output::Energy => (
                "U",
                symbols.twist.as_ref().map(|twist| torque * twist / 2.0),
            ),
            Output::Mass if segment.segment.is_tapered() => ("m", None),
            Output::Mass => (
                "m",
                (|| {
                    Some(
                        self.named(
                            "ρ",
                            Kind::Density,
                            segment.segment.material.density()?.value,
                        ) * self.area(&section)?
                            * symbols.length.as_ref()?,
                    )
                })(),
            ),
            Output::Area => return drop(self.area(&section)),
            Output::StressAt => (
                "τ(r)",
                Some(torque.size() * self.length("r", si(asked.at)) / &symbols.j),
            ),
            Output::TorqueAt => (
                "T(x)",
                segment
                    .length()
                    .ok()
                    .and_then(|length| self.torque_at(segment, asked.at / length.value)),
            ),
            Output::RotationAt => (
                "φ(x)",
                (|| {
                    let first =
                        self.named("φ_0", Kind::Angle, segment.rotation_along(0.0).ok()?.value);
                    let mut turned =
                        self.named("T_0", Kind::Torque, segment.torque_along(0.0).value) * &at;
                    if let Some([start, end, length]) = self
                        .intensities(segment)
                        .filter(|_| !segment.distributed().is_zero())
                    {
                        turned = turned
                            - start.clone() * at.pow(2) / 2.0
                            - (end - start) * at.pow(3) / (Formula::from(6.0) * length);
                    }
                    Some(first + turned / rigidity?)
                })(),
            ),
            Output::Principal if !is_combined => ("σ_1", symbols.stress.clone()),
            Output::MaxShear if !is_combined => ("τ_max", symbols.stress.clone()),
            Output::VonMises if !is_combined => (
                "σ_vM",
                symbols
                    .stress
                    .as_ref()
                    .map(|stress| Formula::from(3.0).sqrt() * stress),
            ),
            _ => return self.asked_of_yield(segment, symbols, asked),
        };
        let result = self.named(symbol, asked.answer.kind, asked.value);
        if !formula.is_some_and(|formula| self.attempt(&result, formula, "")) {
            self.state(
                &result,
                if segment.has_yielded() {
                    "from the stress-strain law"
                } else {
                    "integrated along the segment"
                },
            );
        }
    }
}
