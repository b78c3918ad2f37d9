//! The results of a spring, or of a group of springs.

use super::{Evaluated, Measured, Unavailable};
use crate::catalog::Output;
use crate::eval::LoadedSprings;
use crate::mechanics::Missing;

pub(super) fn of_spring(loaded: &LoadedSprings, index: usize, output: Output) -> Evaluated {
    let results = &loaded.results[index];
    let coil = results.spring.coil().ok_or(Missing::Wire);
    let under_load = if loaded.is_loaded {
        Ok(results)
    } else {
        Err(Unavailable::Inapplicable {
            why: "no force acts on the spring",
            help: "add one, as in `force 200 N on coil`",
        })
    };

    Ok(match output {
        Output::Stiffness => results.stiffness?.into(),
        Output::Index => Measured::pure_number(coil?.index()),
        Output::Factor => Measured::pure_number(coil?.factor()),
        Output::Force => under_load?.force.into(),
        Output::Deflection => under_load?.deflection?.into(),
        Output::Stress => under_load?.stress?.into(),
        Output::Energy => under_load?.energy?.into(),
        _ => return Err(Unavailable::NotEvaluated),
    })
}
