//! The value of each result in the table of parts.

pub(crate) use super::unavailable::Unavailable;
use super::{CouplingValue, Scope, TrainValue, Value};
use crate::catalog::{Answer, Output};
use crate::check::{Body, Member, Subject, Term};
use crate::mechanics::{
    ConnectionId, Joint, Missing, Section, SegmentId, SegmentResults, ShaftId, Solution,
    SpringResults, StationId, si,
};
use crate::source::Span;

/// A result in SI units. `at` is the argument of one that takes a length.
pub(crate) fn of(
    values: &[Value],
    subject: Subject,
    output: Output,
    at: f64,
) -> Result<Value, Unavailable> {
    if let Value::Train(train) = &values[subject.node.0]
        && train.is_motion_only
        && !is_motion(output)
    {
        return Err(Missing::ShearModulus(SegmentId(0)).into());
    }
    Ok(Value::Number(
        match (&values[subject.node.0], subject.member) {
            (Value::Train(train), Member::Shaft(shaft)) => {
                of_shaft(&train.solution, ShaftId(shaft), output)
            }
            (Value::Train(train), Member::Station(station)) => {
                of_station(&train.solution, StationId(station), output)
            }
            (Value::Train(train), Member::Segment(segment)) => {
                of_segment(train, SegmentId(segment), output, at)
            }
            (Value::Train(train), Member::Wall(segment, wall)) => {
                of_wall(train.solution.segment(SegmentId(segment)), wall, output)
            }
            (Value::Train(train), Member::Cell(segment, cell)) => Ok(train
                .solution
                .segment(SegmentId(segment))
                .cell_flow(cell)?
                .value),
            (Value::Train(train), Member::Connection(connection)) => {
                of_drive(&train.solution, ConnectionId(connection), output)
            }
            (Value::Coupling(coupling), member) => of_coupling(coupling, member, output),
            (Value::Joint(value), _) => return of_joint(&value.joint, output),
            (Value::Loaded(loaded), Member::Spring(spring)) => {
                of_spring(&loaded.results[spring], loaded.is_loaded, output)
            }
            _ => Err(Unavailable::Broken),
        }?,
    ))
}

/// Whether a result is settled by how a train moves, with no torque known.
fn is_motion(output: Output) -> bool {
    use Output as O;
    matches!(
        output,
        O::Rotation
            | O::RotationAt
            | O::Twist
            | O::TwistRate
            | O::Strain
            | O::K
            | O::Speed
            | O::Ratio
            | O::Length
            | O::Mass
            | O::J
            | O::Area
            | O::SectionModulus
    )
}

pub(crate) fn of_section(section: &Section, output: Output) -> Result<f64, Unavailable> {
    Ok(match output {
        Output::J => section.torsion_constant()?.value,
        Output::Area => section.area()?.value,
        Output::SectionModulus => section.section_modulus()?.value,
        _ => return Err(Unavailable::Broken),
    })
}

fn of_shaft(solution: &Solution, shaft: ShaftId, output: Output) -> Result<f64, Unavailable> {
    Ok(match output {
        Output::Stress => solution.shaft_stress(shaft)?.value,
        Output::Twist => solution.shaft_twist(shaft)?.value,
        Output::Speed => solution.speed(shaft)?.value,
        Output::Mass => solution.shaft_mass(shaft)?.value,
        Output::Energy => solution.shaft_energy(shaft)?.value,
        _ => return Err(Unavailable::Broken),
    })
}

fn of_station(solution: &Solution, station: StationId, output: Output) -> Result<f64, Unavailable> {
    let raised = || {
        solution.raised(station).ok_or(Unavailable::Inapplicable(
            "the station has no stress raiser",
            "add a `fillet`, `groove` or `notch`, or ask for a segment's `stress`",
        ))
    };
    Ok(match output {
        Output::Rotation => solution.rotation(station)?.value,
        Output::Reaction if solution.has_balance_at(station) => {
            return Err(Unavailable::Inapplicable(
                "the station has a balancing load, and no support",
                "ask for its `load`",
            ));
        }
        Output::Reaction => solution.reaction(station)?.value,
        Output::Load => solution.applied_torque(station).value,
        Output::PermanentRotation => solution.permanent_rotation(station)?.value,
        Output::K => raised()?.factor,
        Output::Stress => raised()?.stress()?.value,
        _ => return Err(Unavailable::Broken),
    })
}

fn of_segment(
    train: &TrainValue,
    id: SegmentId,
    output: Output,
    at: f64,
) -> Result<f64, Unavailable> {
    let segment = train.solution.segment(id);
    Ok(match output {
        Output::Torque => segment.torque().value,
        Output::Stress => segment.stress()?.value,
        Output::Strain => segment.strain()?.value,
        Output::Twist => segment.twist()?.value,
        Output::TwistRate => segment.twist_rate()?.value,
        Output::Stiffness => segment.stiffness()?.value,
        Output::Rigidity => segment.rigidity()?.value,
        Output::Power => segment.power()?.value,
        Output::Energy => segment.energy()?.value,
        Output::Mass => segment.mass()?.value,
        Output::Length => segment.length()?.value,
        Output::StressAt => segment.stress_at(si(at))?.value,
        Output::TorqueAt => segment.torque_at(si(at))?.value,
        Output::RotationAt => segment.rotation_at(si(at))?.value,
        Output::Principal => segment.principal()?.value,
        Output::MaxShear => segment.max_shear()?.value,
        Output::VonMises => segment.von_mises()?.value,
        Output::ShearFlow if segment.section().thin()?.cells.is_empty() => {
            return Err(Unavailable::Inapplicable(
                "an open section has no closed cell for shear to flow round",
                "ask for `stress`",
            ));
        }
        Output::ShearFlow => segment.shear_flow()?.value,
        Output::YieldTorque => segment.yield_torque()?.value,
        Output::YieldTwist => segment.yield_twist()?.value,
        Output::PlasticTorque => segment.plastic_torque()?.value,
        Output::UltimateTorque => segment.ultimate_torque()?.value,
        Output::RuptureModulus => segment.rupture_modulus()?.value,
        Output::CoreRadius => segment.core_radius()?.value,
        Output::PermanentTwist => segment.permanent_twist()?.value,
        Output::ResidualTorque => segment.residual_torque()?.value,
        Output::ResidualStressAt => segment.residual_stress_at(si(at))?.value,
        _ => of_section(&segment.section(), output)?,
    })
}

fn of_drive(solution: &Solution, id: ConnectionId, output: Output) -> Result<f64, Unavailable> {
    Ok(match output {
        Output::Force => solution.tangential_force(id)?.value,
        Output::Ratio => solution.model().connection(id).ratio,
        _ => return Err(Unavailable::Broken),
    })
}

fn of_wall(segment: SegmentResults, wall: usize, output: Output) -> Result<f64, Unavailable> {
    Ok(match output {
        _ if wall >= segment.section().thin()?.walls.len() => {
            return Err(Unavailable::Inapplicable(
                "the section has fewer walls than that",
                "walls are counted from 1, in the order written",
            ));
        }
        Output::Stress => segment.wall_stress(wall)?.value,
        Output::ShearFlow => segment.wall_flow(wall)?.value,
        _ => return Err(Unavailable::Broken),
    })
}

fn of_coupling(
    coupling: &CouplingValue,
    member: Member,
    output: Output,
) -> Result<f64, Unavailable> {
    let torque = || {
        Ok::<_, Unavailable>(coupling.torque.ok_or(Unavailable::Inapplicable(
            "the coupling is given no torque",
            "add `torque = ...`, or ask for its `capacity`",
        ))??)
    };
    let flange = || {
        coupling.flange.as_ref().ok_or(Unavailable::Inapplicable(
            "the coupling has no bolts",
            "add a `bolts` line",
        ))
    };
    Ok(match (member, output) {
        (Member::Fasteners(circle), Output::Force) => flange()?.bolt_force(circle, torque()?).value,
        (Member::Fasteners(circle), Output::Stress) => {
            flange()?.bolt_stress(circle, torque()?).value
        }
        (_, Output::Torque) => torque()?.value,
        (_, Output::Capacity) => flange()?.capacity()?.value,
        (_, Output::Stress) => {
            let (flange, torque) = (flange()?, torque()?);
            (0..flange.circles.len())
                .map(|circle| flange.bolt_stress(circle, torque).value)
                .fold(0.0, f64::max)
        }
        _ => return Err(Unavailable::Broken),
    })
}

fn of_joint(joint: &Joint, output: Output) -> Result<Value, Unavailable> {
    let each = 0..joint.fasteners.len();
    Ok(match output {
        Output::Stress => Value::Number(
            each.map(|index| joint.stress(index).value)
                .fold(0.0, f64::max),
        ),
        Output::Stresses => Value::list(each.map(|index| joint.stress(index).value)),
        Output::Forces => Value::list(each.map(|index| joint.force_size(index).value)),
        Output::Torque => Value::Number(joint.torque().value),
        Output::Centre => Value::list(joint.centre().map(|place| place.value)),
        _ => return Err(Unavailable::Broken),
    })
}

fn of_spring(spring: &SpringResults, is_loaded: bool, output: Output) -> Result<f64, Unavailable> {
    let coil = || spring.spring.coil().ok_or(Missing::Wire);
    Ok(match output {
        Output::Stiffness => spring.stiffness?.value,
        Output::Index => coil()?.index(),
        Output::Factor => coil()?.factor(),
        _ if !is_loaded => {
            return Err(Unavailable::Inapplicable(
                "no force acts on the spring",
                "add one, as in `force 200 N on coil`",
            ));
        }
        Output::Force => spring.force.value,
        Output::Deflection => spring.deflection?.value,
        Output::Stress => spring.stress?.value,
        Output::Energy => spring.energy?.value,
        _ => return Err(Unavailable::Broken),
    })
}

impl Scope<'_> {
    pub(super) fn result(
        &mut self,
        subject: Subject,
        answer: &'static Answer,
        argument: Option<&Term>,
        span: Span,
    ) -> Option<Value> {
        let at = argument.map_or(Some(0.0), |argument| self.number(argument))?;
        match of(&self.values, subject, answer.output, at) {
            Ok(Value::Number(value)) => {
                self.asked.iter_mut().for_each(|asked| {
                    asked.push(super::Asked {
                        subject,
                        answer,
                        span,
                        at,
                        value,
                    })
                });
                self.finite(value, true, span)
            }
            Ok(value) => Some(value),
            Err(Unavailable::Broken) => None,
            Err(lack) => {
                let train = if let Body::Train(train) = &self.program.node(subject.node).body {
                    Some(&**train)
                } else {
                    None
                };
                self.fail(self.explain(lack, train, span))
            }
        }
    }
}
