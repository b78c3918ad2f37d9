//! The value of each result in the table of parts.

pub(crate) use super::lack::Lack;
use super::{Scope, TrainValue, Value};
use crate::catalog::{Answer, Output};
use crate::check::{Body, Member, Subject, Term};
use crate::mechanics::{ConnectionId, Section, SegmentId, ShaftId, Solution, StationId, si};
use crate::source::Span;

/// A result in SI units. `at` is the argument of one that takes a length.
pub(crate) fn of(values: &[Value], subject: Subject, output: Output, at: f64) -> Result<Value, Lack> {
    let Value::Train(train) = &values[subject.node.0] else { return Err(Lack::Broken) };
    let solution = &train.solution;
    Ok(Value::Number(match subject.member {
        Member::Shaft(shaft) => of_shaft(solution, ShaftId(shaft), output),
        Member::Station(station) => of_station(solution, StationId(station), output),
        Member::Segment(segment) => of_segment(train, SegmentId(segment), output, at),
        Member::Connection(connection) => of_drive(solution, ConnectionId(connection), output),
    }?))
}

pub(crate) fn of_section(section: &Section, output: Output) -> Result<f64, Lack> {
    Ok(match output {
        Output::J => section.torsion_constant().value,
        Output::Area => section.area()?.value,
        Output::SectionModulus => section.section_modulus()?.value,
        _ => return Err(Lack::Broken),
    })
}

fn of_shaft(solution: &Solution, shaft: ShaftId, output: Output) -> Result<f64, Lack> {
    Ok(match output {
        Output::Stress => solution.shaft_stress(shaft)?.value,
        Output::Twist => solution.shaft_twist(shaft)?.value,
        Output::Speed => solution.speed(shaft)?.value,
        Output::Mass => solution.shaft_mass(shaft)?.value,
        Output::Energy => solution.shaft_energy(shaft)?.value,
        _ => return Err(Lack::Broken),
    })
}

fn of_station(solution: &Solution, station: StationId, output: Output) -> Result<f64, Lack> {
    let raised = || {
        solution.raised(station).ok_or(Lack::Inapplicable(
            "the station has no stress raiser",
            "add a `fillet`, `groove` or `notch`, or ask for a segment's `stress`",
        ))
    };
    Ok(match output {
        Output::Rotation => solution.rotation(station)?.value,
        Output::Reaction if solution.has_balance_at(station) => {
            return Err(Lack::Inapplicable("the station has a balancing load, and no support", "ask for its `load`"));
        }
        Output::Reaction => solution.reaction(station)?.value,
        Output::Load => solution.applied_torque(station).value,
        Output::K => raised()?.factor,
        Output::Stress => raised()?.stress()?.value,
        _ => return Err(Lack::Broken),
    })
}

fn of_segment(train: &TrainValue, id: SegmentId, output: Output, at: f64) -> Result<f64, Lack> {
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
        // more segment results
        _ => of_section(&segment.section(), output)?,
    })
}

fn of_drive(solution: &Solution, id: ConnectionId, output: Output) -> Result<f64, Lack> {
    Ok(match output {
        Output::Force => solution.tangential_force(id)?.value,
        Output::Ratio => solution.train.connections[id.0].1.ratio,
        _ => return Err(Lack::Broken),
    })
}

impl Scope<'_> {
    pub(super) fn result(
        &mut self,
        subject: Subject,
        answer: &Answer,
        argument: Option<&Term>,
        span: Span,
    ) -> Option<Value> {
        let at = argument.map_or(Some(0.0), |argument| self.number(argument))?;
        match of(&self.values, subject, answer.output, at) {
            Ok(Value::Number(number)) => self.finite(number, true, span),
            Ok(value) => Some(value),
            Err(Lack::Broken) => None,
            Err(lack) => {
                let train =
                    if let Body::Train(train) = &self.program.node(subject.node).body { Some(&**train) } else { None };
                self.fail(self.explain(lack, train, span))
            }
        }
    }
}
