//! The working of couplings, joints and springs.

use super::{MOST_TERMS, Sheet};
use crate::check::{self, Body, NodeId};
use crate::eval::{CouplingValue, LoadedSprings, Value};
use crate::mechanics::spring::Arrangement;
use crate::mechanics::{Correction, Fastener, Joint, SpringResults};
use crate::report::formula::{Call, Formula};
use crate::units::Kind;
use uom::si::f64::Area;

impl Sheet<'_> {
    pub(super) fn fittings(&mut self) {
        let run = self.page.run;
        for (id, node) in run.program.each_node() {
            let mut heading = |part: &str| {
                self.document
                    .heading(format!("Working: {part} {}", node.name.text))
            };
            match (&node.body, &run.outcome.values[id.0]) {
                (Body::Coupling(written), Value::Coupling(value)) if value.flange.is_some() => {
                    (heading("coupling"), self.coupling(written, value)).1
                }
                (_, Value::Joint(value)) => (heading("joint"), self.joint(&value.joint)).1,
                (_, Value::Loaded(value)) => (heading("spring"), self.springs(id, value)).1,
                _ => {}
            }
        }
    }

    /// Writes a fastener's sheared area. Gives that, and the same weighted by its G.
    fn shank(&mut self, name: &str, fastener: &Fastener, weight: Area) -> [Formula; 2] {
        let one = Formula::pi() * self.length("d", fastener.diameter).pow(2) / 4.0;
        let all = if fastener.shear_planes == 1 {
            one
        } else {
            Formula::from(f64::from(fastener.shear_planes)) * one
        };
        let area = self.derive(
            self.named(
                format!("A{name}"),
                Kind::Area,
                fastener.sheared_area().value,
            ),
            all,
        );
        let ratio = (weight / fastener.sheared_area()).value;
        if crate::numeric::add_snapping(ratio, -1.0) == 0.0 {
            return [area.clone(), area];
        }
        let ratio = self.named(format!("g{name}"), Kind::Number, ratio);
        self.state(&ratio, "its G over the first's");
        [area.clone(), ratio * area]
    }

    fn coupling(&mut self, written: &check::Coupling, value: &CouplingValue) {
        let Some(flange) = &value.flange else { return };
        self.caption("");
        let names: Vec<_> = written
            .circles
            .iter()
            .map(|crate::check::NamedBlock { name, .. }| format!("_{}", name.text))
            .collect();
        let areas: Vec<_> = flange
            .circles
            .iter()
            .enumerate()
            .map(|(index, circle)| self.shank(&names[index], &circle.bolt, flange.weights[index]))
            .collect();
        let radii: Vec<_> = flange
            .circles
            .iter()
            .zip(&names)
            .map(|(circle, name)| self.length(format!("R{name}"), circle.radius))
            .collect();
        let each = (0..names.len()).take(MOST_TERMS + 1).map(|index| {
            self.named(
                format!("n{}", names[index]),
                Kind::Number,
                flange.circles[index].count.into(),
            ) * &areas[index][1]
                * radii[index].pow(2)
        });
        let polar = self.derive(
            self.named("J", Kind::TorsionConstant, flange.polar_moment.value),
            Formula::sum(each.collect::<Vec<_>>()),
        );
        let mut capacities = Vec::new();
        for (index, name) in names.iter().enumerate() {
            let [area, weighted] = areas[index].clone();
            if let Some(Ok(torque)) = value.torque {
                let share =
                    self.named("T", Kind::Torque, torque.value).size() * &weighted * &radii[index]
                        / &polar;
                let force = self.derive_with(
                    self.named(
                        format!("F{name}"),
                        Kind::Force,
                        flange.bolt_force(index, torque).value,
                    ),
                    share,
                    "on each bolt",
                );
                self.derive(
                    self.named(
                        format!("τ{name}"),
                        Kind::Stress,
                        flange.bolt_stress(index, torque).value,
                    ),
                    force / &area,
                );
            }
            if let (Ok(capacity), Some(allowable)) = (
                flange.capacity_of(index),
                flange.circles[index].bolt.material.allowable(),
            ) {
                let formula = self.named("τ_allow", Kind::Stress, allowable.value) * &polar;
                let formula = if std::rc::Rc::ptr_eq(&area.0, &weighted.0) {
                    formula / &radii[index]
                } else {
                    formula * area / (weighted * &radii[index])
                };
                capacities.push(self.derive(
                    self.named(format!("T{name}"), Kind::Torque, capacity.value),
                    formula,
                ));
            }
        }
        if let Ok(capacity) = flange.capacity() {
            self.derive(
                self.named("capacity", Kind::Torque, capacity.value),
                Formula::call(Call::Min, capacities),
            );
        }
    }

    fn joint(&mut self, joint: &Joint) {
        self.caption("The centre, and the loads about it");
        let is_uniform = joint.kinds.len() == 1;
        let name = |kind: usize| {
            if is_uniform {
                String::new()
            } else {
                format!("_{}", kind + 1)
            }
        };
        let areas: Vec<_> = joint
            .kinds
            .iter()
            .enumerate()
            .map(|(kind, fastener)| self.shank(&name(kind), fastener, joint.weights[kind]))
            .collect();
        let length =
            |sheet: &Self, symbol: String, value: f64| sheet.named(symbol, Kind::Length, value);
        // With one size of fastener its area cancels, and is left out.
        let weighted = |kind: usize, term: Formula| {
            if is_uniform {
                term
            } else {
                areas[kind][1].clone() * term
            }
        };
        let few = || joint.fasteners.iter().enumerate().take(MOST_TERMS + 1);
        let total = if is_uniform {
            self.named("n", Kind::Number, joint.fasteners.len() as f64)
        } else {
            self.derive(
                self.named("ΣA", Kind::Area, joint.area.value),
                Formula::sum(few().map(|(_, (kind, _))| areas[*kind][1].clone())),
            )
        };
        let centre = [0, 1].map(|axis| {
            let moment = Formula::sum(few().map(|(index, (kind, place))| {
                weighted(
                    *kind,
                    length(
                        self,
                        format!("{}_{}", ["x", "y"][axis], index + 1),
                        place[axis],
                    ),
                )
            }));
            let result = length(self, format!("{}_c", ["x", "y"][axis]), joint.centre[axis]);
            if joint.fasteners.len() > MOST_TERMS || !self.attempt(&result, moment / &total, "") {
                self.state(&result, "the mean of the positions");
            }
            result
        });
        let force =
            |sheet: &Self, symbol: &str, value: f64| sheet.named(symbol, Kind::Force, value);
        let moments = joint.forces.iter().take(MOST_TERMS).map(|(load, place)| {
            (length(self, "x".into(), place.x) - &centre[0]) * force(self, "P_y", load.y)
                - (length(self, "y".into(), place.y) - &centre[1]) * force(self, "P_x", load.x)
        });
        let applied = (joint.applied_torque != 0.0)
            .then(|| self.named("M", Kind::Torque, joint.applied_torque));
        let torque = self.derive(
            self.named("T", Kind::Torque, joint.torque().value),
            Formula::sum(applied.into_iter().chain(moments).collect::<Vec<_>>()),
        );
        let squares = Formula::sum(few().map(|(index, (kind, place))| {
            weighted(
                *kind,
                length(
                    self,
                    format!("r_{}", index + 1),
                    (place - joint.centre).norm(),
                )
                .pow(2),
            )
        }));
        let polar = if is_uniform {
            self.named(
                "Σr²",
                Kind::Area,
                (joint.polar_moment / joint.weights[0]).value,
            )
        } else {
            self.named("ΣAr²", Kind::TorsionConstant, joint.polar_moment.value)
        };
        let polar = self.derive_with(polar, squares, "r is from the centre");
        for (index, &(kind, place)) in joint.fasteners.iter().enumerate() {
            self.caption(format!("Fastener {}", index + 1));
            let parts = [0, 1].map(|axis| {
                let [own, other] = if axis == 0 { ["x", "y"] } else { ["y", "x"] };
                let direct = force(self, &format!("ΣP_{own}"), joint.resultant[axis]) / &total;
                let turning = torque.clone()
                    * length(
                        self,
                        format!("Δ{other}"),
                        crate::numeric::add_snapping(place[1 - axis], -joint.centre[1 - axis]),
                    )
                    / &polar;
                let shares = if joint.fasteners.len() == 1 {
                    direct
                } else if axis == 0 {
                    direct - turning
                } else {
                    direct + turning
                };
                self.derive(
                    force(self, &format!("F_{own}"), joint.force(index)[axis].value),
                    weighted(kind, shares),
                )
            });
            let size = self.derive(
                force(self, "F", joint.force_size(index).value),
                (parts[0].pow(2) + parts[1].pow(2)).sqrt(),
            );
            self.derive(
                self.named("τ", Kind::Stress, joint.stress(index).value),
                size / &areas[kind][0],
            );
        }
    }

    fn springs(&mut self, node: NodeId, value: &LoadedSprings) {
        let written = self.page.run.program.springs(node);
        let name = |index: usize| {
            written[index]
                .name
                .as_ref()
                .map_or(format!("group{}", index + 1), |name| name.text.to_string())
        };
        let rate = |sheet: &Self, index: usize| {
            Some(sheet.named(
                format!("k_{}", name(index)),
                Kind::SpringRate,
                value.results[index].stiffness.ok()?.value,
            ))
        };
        let force = |sheet: &Self, index: usize| {
            sheet.named(
                format!("P_{}", name(index)),
                Kind::Force,
                value.results[index].force.value,
            )
        };
        let deflection = |sheet: &Self, index: usize| {
            Some(sheet.length(
                format!("δ_{}", name(index)),
                value.results[index].deflection.ok()?,
            ))
        };
        let (mut members, mut stack) = (vec![Vec::new(); written.len()], Vec::new());
        self.caption("Stiffness");
        for (index, result) in value.results.iter().enumerate().rev() {
            members[index] = stack
                .split_off(stack.len() - result.spring.members().len())
                .into_iter()
                .rev()
                .collect::<Vec<usize>>();
            stack.push(index);
            let bears = |member: &&usize| {
                value.results[**member].force.value != 0.0
                    || value.results[**member].spring.gap.value == 0.0
            };
            let rates = || {
                members[index]
                    .iter()
                    .filter(bears)
                    .take(MOST_TERMS + 1)
                    .filter_map(|&member| rate(self, member))
            };
            let formula = match &*result.spring.arrangement {
                Arrangement::Coil(coil) => coil.material.shear_modulus().map(|modulus| {
                    let turns = self.named("n", Kind::Number, coil.turns);
                    self.named("G", Kind::Modulus, modulus.value)
                        * self.length("d", coil.wire).pow(4)
                        / (Formula::from(8.0) * self.length("D", coil.mean_diameter).pow(3) * turns)
                }),
                Arrangement::Rated(_) => None,
                Arrangement::Series(_) => Some(
                    Formula::from(1.0)
                        / Formula::sum(rates().map(|rate| Formula::from(1.0) / rate)),
                ),
                Arrangement::Parallel(_) => Some(Formula::sum(rates())),
            };
            if let Some(rate) = rate(self, index)
                .filter(|rate| !formula.is_some_and(|formula| self.attempt(rate, formula, "")))
            {
                self.state(
                    &rate,
                    if members[index].is_empty() {
                        "given"
                    } else {
                        "of the members that bear"
                    },
                );
            }
        }
        let mut parents = vec![None; written.len()];
        members.iter().enumerate().for_each(|(group, members)| {
            members
                .iter()
                .for_each(|&member| parents[member] = Some(group))
        });
        for (index, result) in value
            .results
            .iter()
            .enumerate()
            .filter(|(_, result)| value.is_loaded || result.spring.coil().is_some())
        {
            self.caption(name(index));
            if value.is_loaded {
                let own = force(self, index);
                let formula = parents[index].and_then(|parent| {
                    match &*value.results[parent].spring.arrangement {
                        Arrangement::Series(_) => Some(force(self, parent)),
                        _ if result.spring.gap.value > 0.0 => Some(
                            rate(self, index)?
                                * (deflection(self, parent)?
                                    - self.length(
                                        "gap",
                                        result.spring.gap * result.force.value.signum(),
                                    )),
                        ),
                        _ => Some(rate(self, index)? * deflection(self, parent)?),
                    }
                });
                if !formula.is_some_and(|formula| self.attempt(&own, formula, "")) {
                    self.state(
                        &own,
                        if index == 0 {
                            "the load on it"
                        } else if result.force.value == 0.0 {
                            "it does not bear"
                        } else {
                            "its share, in proportion to d⁴/(D³·n)"
                        },
                    );
                }
                if let (Some(moved), Some(rate)) = (deflection(self, index), rate(self, index)) {
                    self.spring_travel(
                        result,
                        &members[index]
                            .iter()
                            .map(|&member| {
                                (
                                    &value.results[member],
                                    self::Sheet::named(
                                        self,
                                        format!("k_{}", name(member)),
                                        Kind::SpringRate,
                                        value.results[member].stiffness.unwrap_or_default().value,
                                    ),
                                    deflection(self, member),
                                )
                            })
                            .collect::<Vec<_>>(),
                        [own, moved, rate],
                    );
                }
            }
            self.wire_stress(result, value.is_loaded);
        }
    }

    /// `members` are a group's, each with its stiffness and its deflection.
    fn spring_travel(
        &mut self,
        result: &SpringResults,
        members: &[(&SpringResults, Formula, Option<Formula>)],
        [force, moved, rate]: [Formula; 3],
    ) {
        let closed = members
            .iter()
            .filter(|(member, ..)| member.spring.gap.value > 0.0 && member.force.value != 0.0);
        let lost = closed.map(|(member, rate, _)| {
            rate.clone() * self.length("gap", member.spring.gap * member.force.value.signum())
        });
        let with_gaps = Formula::sum(
            std::iter::once(force.clone())
                .chain(lost)
                .collect::<Vec<_>>(),
        ) / &rate;
        let end_to_end = Formula::sum(
            members
                .iter()
                .take(MOST_TERMS + 1)
                .filter_map(|(.., moved)| moved.clone()),
        );
        if !self.attempt(&moved, with_gaps, "") && !self.attempt(&moved, end_to_end, "") {
            self.state(&moved, "the travel of its members");
        }
        if let (Ok(energy), true) = (result.energy, members.is_empty()) {
            self.derive(
                self.named("U", Kind::Energy, energy.value),
                force * moved / 2.0,
            );
        }
    }

    fn wire_stress(&mut self, result: &SpringResults, is_loaded: bool) {
        let Some(coil) = result.spring.coil() else {
            return;
        };
        let (wire, mean) = (
            self.length("d", coil.wire),
            self.length("D", coil.mean_diameter),
        );
        let index = self.derive(
            self.named("C", Kind::Number, coil.index()),
            mean.clone() / &wire,
        );
        let (factor, four) = (
            self.named("K", Kind::Number, coil.factor()),
            Formula::from(4.0) * &index,
        );
        match coil.correction {
            Correction::Wahl => {
                _ = self.derive_with(
                    factor.clone(),
                    (four.clone() - 1.0) / (four - 4.0) + Formula::from(0.615) / index,
                    "Wahl's factor",
                )
            }
            Correction::Direct => {
                _ = self.derive_with(
                    factor.clone(),
                    Formula::from(1.0) + Formula::from(0.5) / index,
                    "for direct shear",
                )
            }
            Correction::None => self.state(&factor, "no correction"),
        }
        if let (Ok(stress), true) = (result.stress, is_loaded) {
            let force = self.named("P", Kind::Force, result.force.value).size();
            self.derive(
                self.named("τ", Kind::Stress, stress.value),
                factor * 8.0 * force * mean / (Formula::pi() * wire.pow(3)),
            );
        }
    }
}
