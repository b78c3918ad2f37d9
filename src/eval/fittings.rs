//! Builds couplings, joints and springs, and puts their loads on them.

use super::properties::Read;
use super::{CouplingValue, JointValue, LoadedSprings, MaterialValue, Scope, SpringsValue, Value};
use crate::catalog::Key;
use crate::check::{self, NodeId, Properties, SpringKind, Term};
use crate::mechanics::{
    BoltCircle, Coil, ConnectionId, Correction, Fastener, Flange, Invalid, Joint, Spring, si,
};
use crate::numeric::add_snapping;
use std::sync::Arc;

type Materials = Vec<Option<Arc<MaterialValue>>>;

impl Scope<'_> {
    /// Builds every one, so that each can report its own fault.
    pub(super) fn all<T, R>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut build: impl FnMut(&mut Self, T) -> Option<R>,
    ) -> Option<Vec<R>> {
        items
            .into_iter()
            .map(|item| build(self, item))
            .collect::<Vec<_>>()
            .into_iter()
            .collect()
    }

    fn fastener(&mut self, properties: &Properties) -> Option<(Fastener, Read)> {
        let read = self.read(properties)?;
        let fastener = Fastener::new(
            read.quantity(Key::D)?,
            read.number(Key::ShearPlanes)
                .map_or(1, |planes| planes.round() as u32),
            read.substance(),
        );
        Some((self.made(fastener, |_| properties.span)?, read))
    }

    pub(super) fn coupling(&mut self, written: &check::Coupling) -> Option<Value> {
        let read = self.read(&written.properties);
        let circles = self.all(
            &written.circles,
            |scope, check::NamedBlock { properties, .. }| {
                let (bolt, read) = scope.fastener(properties)?;
                let circle = BoltCircle::new(
                    read.number(Key::Count)?.round() as u32,
                    read.diameter(Key::Circle, Key::CircleRadius)?,
                    bolt,
                );
                Some((scope.made(circle, |_| properties.span)?, read.material()))
            },
        );
        let (circles, materials): (Vec<_>, Materials) = circles?.into_iter().unzip();
        let at = |circle: usize| written.circles[circle].properties.span;
        let flange = match (!circles.is_empty())
            .then(|| Flange::new(circles))
            .transpose()
        {
            Err(invalid @ Invalid::CirclesOverlap(first, second)) => {
                return self.fail(
                    self.impossible(&invalid, at(second))
                        .also(at(first), "and these"),
                );
            }
            flange => self.made(flange, |invalid| {
                if let Invalid::FastenerModulus(circle) = invalid {
                    at(*circle)
                } else {
                    written.properties.span
                }
            })?,
        };
        let torque = match written.joins {
            None => read?.quantity(Key::Torque).map(Ok),
            Some(check::InTrain {
                train,
                index: connection,
            }) => Some(
                self.values[train.0]
                    .as_train()?
                    .solution
                    .connection_torques(ConnectionId(connection))
                    .map(|[first, _]| first),
            ),
        };
        Some(Value::Coupling(Arc::new(CouplingValue {
            flange,
            torque,
            materials,
        })))
    }

    pub(super) fn joint(&mut self, written: &check::Joint) -> Option<Value> {
        let groups = self.all(&written.groups, |scope, properties| {
            let (fastener, read) = scope.fastener(properties)?;
            Some((
                (
                    fastener,
                    read.get(Key::Positions)?
                        .items()
                        .iter()
                        .filter_map(Value::as_pair)
                        .collect::<Vec<_>>(),
                ),
                read.material(),
            ))
        });
        let forces = self.all(
            &written.forces,
            |scope, check::JointForce { force, place }| {
                Some((
                    scope.value(force)?.as_pair()?,
                    scope.value(place)?.as_pair()?,
                ))
            },
        );
        let torque = self.total(&written.torques);
        let (groups, materials): (Vec<_>, Materials) =
            groups.filter(|_| !written.is_broken)?.into_iter().unzip();
        let lines: Vec<_> = groups
            .iter()
            .enumerate()
            .flat_map(|(line, (_, places))| std::iter::repeat_n(line, places.len()))
            .collect();
        let joint = self.made(
            Joint::new(groups, &forces?, si(torque?)),
            |invalid| match *invalid {
                Invalid::FastenersOverlap(_, later) => {
                    written.groups[lines[later]].span_of(&[Key::Positions])
                }
                Invalid::FastenerModulus(line) => written.groups[line].span,
                Invalid::LoneFastener => written.groups[0].span,
                _ => written.span,
            },
        )?;
        Some(Value::Joint(Arc::new(JointValue { joint, materials })))
    }

    fn total(&mut self, terms: &[Term]) -> Option<f64> {
        Some(
            self.all(terms, Self::number)?
                .into_iter()
                .fold(0.0, add_snapping),
        )
    }

    pub(super) fn springs(&mut self, written: &[check::Spring]) -> Option<Value> {
        // Backwards, so that a group finds its members on the stack.
        let mut stack: Vec<Option<Spring>> = Vec::new();
        let mut materials = vec![None; written.len()];
        for (index, spring) in written.iter().enumerate().rev() {
            let made = match &spring.kind {
                SpringKind::Single(properties) => self.read(properties).and_then(|read| {
                    materials[index] = read.material();
                    self.made(single(&read)?, |_| properties.span_of(&[Key::Wire]))
                }),
                SpringKind::Series(count) | SpringKind::Parallel(count) => {
                    let members: Option<Vec<_>> = stack
                        .split_off(stack.len() - count)
                        .into_iter()
                        .rev()
                        .collect();
                    members.and_then(|members| {
                        if let SpringKind::Series(_) = spring.kind {
                            Spring::series(members)
                        } else {
                            Spring::parallel(members)
                        }
                        .ok()
                    })
                }
            };
            stack.push(made);
        }
        Some(Value::Springs(Arc::new(SpringsValue {
            spring: stack.pop()??,
            materials,
        })))
    }

    pub(super) fn spring_load(&mut self, node: NodeId, load: &check::SpringLoad) -> Option<Value> {
        let force = match load.support {
            None => Ok(si(self.total(&load.forces)?)),
            Some(check::InTrain {
                train,
                index: support,
            }) => {
                let solution = &self.values[train.0].as_train()?.solution;
                let arm = solution.model().support(support).lever.as_ref()?.arm;
                solution.support_torque(support).map(|torque| -torque / arm)
            }
        };
        let Value::Springs(springs) = self.values[load.springs.0].clone() else {
            return None;
        };
        let name = &self.program.node(node).name;
        match force.and_then(|force| springs.spring.under(force)) {
            Ok(results)
                if results
                    .iter()
                    .any(|spring| spring.force.value.abs() > 1e100) =>
            {
                self.fail(super::arithmetic::overflow(name.span))
            }
            Ok(results) => Some(Value::Loaded(Arc::new(LoadedSprings {
                springs,
                results,
                is_loaded: load.support.is_some() || !load.forces.is_empty(),
            }))),
            Err(missing) => self.fail(self.explain_missing(
                missing,
                None,
                &format!("the sharing of force in `{}`", name.text),
                Some(name.span),
            )),
        }
    }
}

fn single(read: &Read) -> Option<Result<Spring, Invalid>> {
    let spring = match read.quantity(Key::Stiffness) {
        Some(stiffness) => Spring::rated(stiffness),
        None => {
            let correction = [Correction::Wahl, Correction::Direct, Correction::None]
                [read.number(Key::Correction).unwrap_or_default() as usize];
            Coil::new(
                read.quantity(Key::Wire)?,
                read.diameter(Key::MeanDiameter, Key::MeanRadius)?,
                read.number(Key::Coils)?,
                read.substance(),
                correction,
            )
            .map(Spring::from)
        }
    };
    Some(spring.and_then(|spring| spring.with_gap(read.quantity(Key::Gap).unwrap_or_default())))
}
