//! The results of a cross-section, and of its walls and cells in a loaded segment.

use super::{Evaluated, Unavailable};
use crate::catalog::Output;
use crate::mechanics::{Section, SegmentResults};

pub(super) fn of_section(section: &Section, output: Output) -> Evaluated {
    Ok(match output {
        Output::J => section.torsion_constant()?.into(),
        Output::Area => section.area()?.into(),
        Output::SectionModulus => section.section_modulus()?.into(),
        _ => return Err(Unavailable::NotEvaluated),
    })
}

pub(super) fn of_wall(segment: SegmentResults, wall: usize, output: Output) -> Evaluated {
    if wall >= segment.section().thin()?.walls.len() {
        return Err(Unavailable::Inapplicable {
            why: "the section has fewer walls than that",
            help: "walls are counted from 1, in the order written",
        });
    }

    Ok(match output {
        Output::Stress => segment.wall_stress(wall)?.into(),
        Output::ShearFlow => segment.wall_flow(wall)?.into(),
        _ => return Err(Unavailable::NotEvaluated),
    })
}

pub(super) fn of_cell(segment: SegmentResults, cell: usize, output: Output) -> Evaluated {
    match output {
        Output::ShearFlow => Ok(segment.cell_flow(cell)?.into()),
        _ => Err(Unavailable::NotEvaluated),
    }
}
