//! The results of a coupling, and of each circle of its bolts.

use super::{Evaluated, Unavailable};
use crate::catalog::Output;
use crate::eval::CouplingValue;
use crate::mechanics::Flange;
use uom::si::f64::{Pressure, Torque};

pub(super) fn of_coupling(coupling: &CouplingValue, output: Output) -> Evaluated {
    Ok(match output {
        Output::Torque => torque(coupling)?.into(),
        Output::Capacity => flange(coupling)?.capacity()?.into(),
        Output::Stress => peak_stress(flange(coupling)?, torque(coupling)?).into(),
        _ => return Err(Unavailable::NotEvaluated),
    })
}

pub(super) fn of_bolts(coupling: &CouplingValue, circle: usize, output: Output) -> Evaluated {
    let flange = flange(coupling)?;
    Ok(match output {
        Output::Force => flange.bolt_force(circle, torque(coupling)?).into(),
        Output::Stress => flange.bolt_stress(circle, torque(coupling)?).into(),
        _ => return Err(Unavailable::NotEvaluated),
    })
}

fn torque(coupling: &CouplingValue) -> Result<Torque, Unavailable> {
    let Some(torque) = coupling.torque else {
        return Err(Unavailable::Inapplicable {
            why: "the coupling is given no torque",
            help: "add `torque = ...`, or ask for its `capacity`",
        });
    };
    Ok(torque?)
}

fn flange(coupling: &CouplingValue) -> Result<&Flange, Unavailable> {
    coupling.flange.as_ref().ok_or(Unavailable::Inapplicable {
        why: "the coupling has no bolts",
        help: "add a `bolts` line",
    })
}

fn peak_stress(flange: &Flange, torque: Torque) -> Pressure {
    (0..flange.circles.len())
        .map(|circle| flange.bolt_stress(circle, torque))
        .fold(Pressure::default(), Pressure::max)
}
