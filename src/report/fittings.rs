//! The details of couplings, joints and springs.

use super::Page;
use super::document::{Document, Table};
use crate::catalog::Output;
use crate::check::{self, Body, Member, NodeId, SpringKind};
use crate::eval::{CouplingValue, JointValue, LoadedSprings, Value};
use crate::mechanics::ConnectionId;
use crate::mechanics::geometry::Point;
use crate::mechanics::model::ConnectionKind;
use crate::mechanics::{Coil, Fastener};
use crate::units::{Digits, Kind, number};

impl Page<'_> {
    pub(super) fn fittings(self, document: &mut Document) {
        for (id, node) in self.run.program.each_node() {
            match (&node.body, &self.run.outcome.values[id.0]) {
                (Body::Coupling(written), Value::Coupling(value)) => {
                    self.coupling(id, written, value, document)
                }
                (_, Value::Joint(value)) => self.joint(&node.name.text, value, document),
                (_, Value::Loaded(value)) => self.springs(id, value, document),
                _ => {}
            }
        }
    }

    /// "(40, 30) mm".
    pub(super) fn pair(self, kind: Kind, point: Point, digits: Digits) -> String {
        let unit = kind.unit(self.system, point.amax());
        unit.attach(&format!(
            "({}, {})",
            number(point.x / unit.factor(), digits),
            number(point.y / unit.factor(), digits)
        ))
    }

    fn shank(self, fastener: &Fastener) -> String {
        let planes = if fastener.shear_planes > 1 {
            format!(", {} planes", fastener.shear_planes)
        } else {
            String::new()
        };
        self.input(Kind::Length, fastener.diameter.value) + &planes
    }

    fn coupling(
        self,
        node: NodeId,
        written: &check::Coupling,
        value: &CouplingValue,
        document: &mut Document,
    ) {
        let program = &self.run.program;
        let mut facts = Vec::new();
        if let Some(crate::check::InTrain {
            train,
            index: connection,
        }) = written.joins
            && let (Body::Train(names), Some(solved)) = (
                &program.node(train).body,
                self.run.outcome.values[train.0].as_train(),
            )
            && let ConnectionKind::Coupling(restraint) = solved
                .solution
                .model()
                .connection(ConnectionId(connection))
                .kind
        {
            let [from, to] = names.connections[connection]
                .ends
                .map(|end| &names.stations[end].text);
            facts.push((
                "joins",
                format!(
                    "{from} to {to}, {}",
                    self.restraint(restraint, "rigid", value.torque.and_then(Result::ok))
                ),
            ));
        }
        facts.extend(
            value
                .torque
                .and_then(Result::ok)
                .map(|torque| ("torque", self.result(Kind::Torque, torque.value))),
        );
        facts.extend(
            value
                .flange
                .as_ref()
                .and_then(|flange| flange.capacity().ok())
                .map(|capacity| ("capacity", self.result(Kind::Torque, capacity.value))),
        );
        document.heading(format!("Coupling {}", program.node(node).name.text));
        document.facts(facts);
        let Some(flange) = &value.flange else { return };
        self.draw(document, || {
            [self.flange_figure(written, flange, value.torque.and_then(Result::ok))]
        });
        let column = |output, kind| {
            self.results(
                node,
                (0..flange.circles.len()).map(Member::Fasteners),
                output,
                kind,
            )
        };
        document.table(
            Table::default()
                .words(
                    "bolts",
                    written.circles.iter().map(|circle| &circle.name.text),
                )
                .numbers(
                    "count",
                    flange.circles.iter().map(|circle| circle.count.to_string()),
                )
                .numbers(
                    "d",
                    flange.circles.iter().map(|circle| self.shank(&circle.bolt)),
                )
                .numbers(
                    "circle",
                    flange
                        .circles
                        .iter()
                        .map(|circle| self.input(Kind::Length, 2.0 * circle.radius.value)),
                )
                .words(
                    "material",
                    value
                        .materials
                        .iter()
                        .map(|material| self.material_name(material.as_deref())),
                )
                .numbers("force on each", column(Output::Force, Kind::Force))
                .numbers("stress", column(Output::Stress, Kind::Stress)),
        );
    }

    fn joint(self, name: &str, value: &JointValue, document: &mut Document) {
        let joint = &value.joint;
        document.heading(format!("Joint {name}"));
        self.draw(document, || [self.joint_figure(joint)]);
        let forces = joint.forces.iter().map(|&(force, place)| {
            (
                "force",
                format!(
                    "{} at {}",
                    self.pair(Kind::Force, force, Digits::AtMost(5)),
                    self.pair(Kind::Length, place, Digits::Input)
                ),
            )
        });
        let applied = (joint.applied_torque != 0.0).then(|| {
            (
                "applied torque",
                self.input(Kind::Torque, joint.applied_torque),
            )
        });
        let about = [
            (
                "centre",
                self.pair(Kind::Length, joint.centre, Digits::AtMost(4)),
            ),
            (
                "torque about it",
                self.result(Kind::Torque, joint.torque().value) + ", anticlockwise positive",
            ),
        ];
        document.facts(forces.chain(applied).chain(about).collect());
        let each = || 0..joint.fasteners.len();
        document.table(
            Table::default()
                .words("fastener", each().map(|index| index + 1))
                .words(
                    "position",
                    joint
                        .fasteners
                        .iter()
                        .map(|&(_, place)| self.pair(Kind::Length, place, Digits::Input)),
                )
                .numbers(
                    "d",
                    joint
                        .fasteners
                        .iter()
                        .map(|&(kind, _)| self.shank(&joint.kinds[kind])),
                )
                .words(
                    "material",
                    joint
                        .fasteners
                        .iter()
                        .map(|&(kind, _)| self.material_name(value.materials[kind].as_deref())),
                )
                .numbers(
                    "force x",
                    self.column(
                        Kind::Force,
                        each().map(|index| Some(joint.force(index)[0].value)),
                    ),
                )
                .numbers(
                    "force y",
                    self.column(
                        Kind::Force,
                        each().map(|index| Some(joint.force(index)[1].value)),
                    ),
                )
                .numbers(
                    "force",
                    self.column(
                        Kind::Force,
                        each().map(|index| Some(joint.force_size(index).value)),
                    ),
                )
                .numbers(
                    "stress",
                    self.column(
                        Kind::Stress,
                        each().map(|index| Some(joint.stress(index).value)),
                    ),
                ),
        );
    }

    fn springs(self, node: NodeId, value: &LoadedSprings, document: &mut Document) {
        let written = self.run.program.springs(node);
        document.heading(format!("Spring {}", self.run.program.node(node).name.text));
        let names = spring_names(written);
        let column =
            |output, kind| self.results(node, (0..written.len()).map(Member::Spring), output, kind);
        let of_coil = |text: &dyn Fn(&Coil) -> String| {
            value
                .results
                .iter()
                .map(|result| result.spring.coil().map(text).unwrap_or_default())
                .collect::<Vec<_>>()
        };
        let gap = |result: &crate::mechanics::SpringResults| match (
            result.spring.gap.value,
            result.force.value,
        ) {
            (0.0, _) => String::new(),
            (gap, force) => {
                format!(
                    "{} ({})",
                    self.input(Kind::Length, gap),
                    if force == 0.0 { "open" } else { "closed" }
                )
            }
        };
        document.table(
            Table::default()
                .words("spring", &names)
                .numbers(
                    "wire",
                    of_coil(&|coil| {
                        Kind::Length.write(coil.wire.value, self.system, Digits::AtMost(5))
                    }),
                )
                .numbers(
                    "mean diameter",
                    of_coil(&|coil| {
                        Kind::Length.write(coil.mean_diameter.value, self.system, Digits::AtMost(5))
                    }),
                )
                .numbers(
                    "coils",
                    of_coil(&|coil| number(coil.turns, Digits::AtMost(5))),
                )
                .words(
                    "material",
                    value
                        .springs
                        .materials
                        .iter()
                        .map(|material| self.material_name(material.as_deref())),
                )
                .numbers("index", column(Output::Index, Kind::Number))
                .words(
                    "factor",
                    of_coil(&|coil| {
                        format!(
                            "{} ({:?})",
                            number(coil.factor(), Digits::Result),
                            coil.correction
                        )
                        .to_lowercase()
                    }),
                )
                .words("gap", value.results.iter().map(gap)),
        );
        document.table(
            Table::default()
                .words("spring", &names)
                .numbers("stiffness", column(Output::Stiffness, Kind::SpringRate))
                .numbers("force", column(Output::Force, Kind::Force))
                .numbers("deflection", column(Output::Deflection, Kind::Length))
                .numbers("stress", column(Output::Stress, Kind::Stress))
                .numbers("energy", column(Output::Energy, Kind::Energy)),
        );
    }
}

/// Each spring's name, set in by its depth, and each group's arrangement.
fn spring_names(springs: &[check::Spring]) -> Vec<String> {
    let mut open: Vec<usize> = Vec::new();
    let name = |spring: &check::Spring| {
        while open.pop_if(|left| *left == 0).is_some() {}
        let lead = format!(
            "{}{}",
            "· ".repeat(open.len()),
            spring.name.as_ref().map_or("", |name| &name.text)
        );
        open.iter_mut()
            .last()
            .into_iter()
            .for_each(|left| *left -= 1);
        let (SpringKind::Series(count) | SpringKind::Parallel(count)) = spring.kind else {
            return lead;
        };
        open.push(count);
        format!(
            "{} ({})",
            lead.trim_end(),
            if let SpringKind::Series(_) = spring.kind {
                "series"
            } else {
                "parallel"
            }
        )
    };
    springs.iter().map(name).collect()
}
