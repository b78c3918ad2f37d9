//! The results of a train's shafts, stations, segments, gears and belts.

use super::sections::{of_cell, of_section, of_wall};
use super::{Evaluated, Measured, Unavailable};
use crate::catalog::Output;
use crate::check::Member;
use crate::eval::TrainValue;
use crate::mechanics::elastic::Combination;
use crate::mechanics::solution::NormalLoad;
use crate::mechanics::{
    ConnectionId, Missing, SegmentId, SegmentResults, ShaftId, Solution, StationId,
};
use uom::si::f64::Length;

pub(super) fn of_train(
    train: &TrainValue,
    member: Member,
    output: Output,
    at: Length,
) -> Evaluated {
    if train.is_motion_only && !needs_only_motion(output) {
        return Err(Missing::ShearModulus(SegmentId(0)).into());
    }

    let solution = &train.solution;
    let segment = |index| solution.segment(SegmentId(index));
    match member {
        Member::Shaft(index) => of_shaft(solution, ShaftId(index), output),
        Member::Station(index) => of_station(solution, StationId(index), output),
        Member::Segment(index) => of_segment(segment(index), output, at),
        Member::Wall(index, wall) => of_wall(segment(index), wall, output),
        Member::Cell(index, cell) => of_cell(segment(index), cell, output),
        Member::Connection(index) => of_drive(solution, ConnectionId(index), output),
        Member::Whole | Member::Fasteners(_) | Member::Spring(_) => Err(Unavailable::NotEvaluated),
    }
}

/// Whether a result is settled by a train's sizes and by how it moves, with no torque known.
fn needs_only_motion(output: Output) -> bool {
    matches!(
        output,
        Output::Rotation
            | Output::RotationAt
            | Output::Twist
            | Output::TwistRate
            | Output::Strain
            | Output::K
            | Output::KAxial
            | Output::KBending
            | Output::Speed
            | Output::Ratio
            | Output::Length
            | Output::Mass
            | Output::J
            | Output::Area
            | Output::SectionModulus
    )
}

fn of_shaft(solution: &Solution, shaft: ShaftId, output: Output) -> Evaluated {
    Ok(match output {
        Output::Stress => solution.shaft_stress(shaft)?.into(),
        Output::Twist => solution.shaft_twist(shaft)?.into(),
        Output::Speed => solution.speed(shaft)?.into(),
        Output::Mass => solution.shaft_mass(shaft)?.into(),
        Output::Energy => solution.shaft_energy(shaft)?.into(),
        _ => return Err(Unavailable::NotEvaluated),
    })
}

fn of_station(solution: &Solution, station: StationId, output: Output) -> Evaluated {
    let raiser = solution.raised(station).ok_or(Unavailable::Inapplicable {
        why: "the station has no stress raiser",
        help: "add a `fillet`, `groove` or `notch`, or ask for a segment's `stress`",
    });

    Ok(match output {
        Output::Rotation => solution.rotation(station)?.into(),
        Output::Reaction if solution.has_balance_at(station) => {
            return Err(Unavailable::Inapplicable {
                why: "the station has a balancing load, and no support",
                help: "ask for its `load`",
            });
        }
        Output::Reaction => solution.reaction(station)?.into(),
        Output::Load => solution.applied_torque(station).into(),
        Output::PermanentRotation => solution.permanent_rotation(station)?.into(),
        Output::K => Measured::pure_number(raiser?.factor),
        Output::KBending => Measured::pure_number(raiser?.normal_factor(NormalLoad::Bending).value),
        Output::KAxial => Measured::pure_number(raiser?.normal_factor(NormalLoad::Axial).value),
        Output::Stress => raiser?.stress()?.into(),
        Output::Principal => raiser?.combined_stress(Combination::Principal)?.into(),
        Output::MaxShear => raiser?.combined_stress(Combination::MaxShear)?.into(),
        Output::VonMises => raiser?.combined_stress(Combination::VonMises)?.into(),
        _ => return Err(Unavailable::NotEvaluated),
    })
}

fn of_segment(segment: SegmentResults, output: Output, at: Length) -> Evaluated {
    Ok(match output {
        Output::Torque => segment.torque().into(),
        Output::Stress => segment.stress()?.into(),
        Output::Strain => segment.strain()?.into(),
        Output::Twist => segment.twist()?.into(),
        Output::TwistRate => segment.twist_rate()?.into(),
        Output::Stiffness => segment.stiffness()?.into(),
        Output::Rigidity => segment.rigidity()?.into(),
        Output::Power => segment.power()?.into(),
        Output::Energy => segment.energy()?.into(),
        Output::Mass => segment.mass()?.into(),
        Output::Length => segment.length()?.into(),
        Output::J | Output::Area | Output::SectionModulus => {
            of_section(&segment.section(), output)?
        }

        Output::StressAt => segment.stress_at(at)?.into(),
        Output::TorqueAt => segment.torque_at(at)?.into(),
        Output::RotationAt => segment.rotation_at(at)?.into(),

        Output::Principal => segment.principal()?.into(),
        Output::MaxShear => segment.max_shear()?.into(),
        Output::VonMises => segment.von_mises()?.into(),

        Output::ShearFlow if segment.section().thin()?.cells.is_empty() => {
            return Err(Unavailable::Inapplicable {
                why: "an open section has no closed cell for shear to flow round",
                help: "ask for `stress`",
            });
        }
        Output::ShearFlow => segment.shear_flow()?.into(),

        Output::YieldTorque => segment.yield_torque()?.into(),
        Output::YieldTwist => segment.yield_twist()?.into(),
        Output::PlasticTorque => segment.plastic_torque()?.into(),
        Output::UltimateTorque => segment.ultimate_torque()?.into(),
        Output::RuptureModulus => segment.rupture_modulus()?.into(),
        Output::CoreRadius => segment.core_radius()?.into(),
        Output::PermanentTwist => segment.permanent_twist()?.into(),
        Output::ResidualTorque => segment.residual_torque()?.into(),
        Output::ResidualStressAt => segment.residual_stress_at(at)?.into(),

        _ => return Err(Unavailable::NotEvaluated),
    })
}

/// A result of a pair of gears, or of a belt.
fn of_drive(solution: &Solution, drive: ConnectionId, output: Output) -> Evaluated {
    Ok(match output {
        Output::Force => solution.tangential_force(drive)?.into(),
        Output::Ratio => Measured::pure_number(solution.model().connection(drive).ratio),
        _ => return Err(Unavailable::NotEvaluated),
    })
}
