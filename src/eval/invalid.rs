//! Words the error for a part that mechanics refuses to make.

use super::Scope;
use crate::diagnostic::{Code, Diagnostic};
use crate::mechanics::Invalid;
use crate::source::Span;

impl Scope<'_> {
    /// Passes on a part that could be made, or reports why not at the place that `locate` picks.
    pub(super) fn part_or_report<T>(
        &mut self,
        part: Result<T, Invalid>,
        locate: impl FnOnce(&Invalid) -> Span,
    ) -> Option<T> {
        match part {
            Ok(part) => Some(part),
            Err(invalid) => self.fail(self.explain_invalid(&invalid, locate(&invalid))),
        }
    }

    pub(super) fn explain_invalid(&self, invalid: &Invalid, span: Span) -> Diagnostic {
        // Only a wall's thickness can give a bore below zero.
        if let Invalid::Bore { outside, bore } = *invalid
            && bore.value < 0.0
        {
            let message = "the wall is thicker than the radius, which leaves no bore";
            let radius = self.write_length(outside / 2.0);
            return Diagnostic::new(Code::Geometry, span, message)
                .here(format!("the radius is {radius}"))
                .help("use `solid` for a bar with no bore");
        }

        let mut error = Diagnostic::new(code(invalid), span, invalid.to_string());
        if let Some(sizes) = self.sizes_at_fault(invalid) {
            error = error.here(sizes);
        }
        if let Some(remedy) = remedy(invalid) {
            error = error.help(remedy);
        }
        error
    }

    /// The sizes that a fault carries, if it has any, in words.
    fn sizes_at_fault(&self, invalid: &Invalid) -> Option<String> {
        let write = |length| self.write_length(length);
        let words = match *invalid {
            Invalid::Bore { outside, bore } => {
                let [bore, outside] = [bore, outside].map(write);
                format!("a bore of {bore}, in a diameter of {outside}")
            }
            Invalid::ShortPerimeter {
                perimeter, least, ..
            } => {
                let [perimeter, least] = [perimeter, least].map(write);
                format!("its walls add up to {perimeter}, and even a circle needs {least}")
            }
            Invalid::RadiusDoesNotFit { needs, has, .. } => {
                let [has, needs] = [has, needs].map(write);
                format!("that edge is {has} long, and its arcs need {needs}")
            }
            Invalid::Crowded { spacing } => format!("their centres are {} apart", write(spacing)),
            Invalid::TooLarge { most, .. } => format!("there is room for {}", write(most)),
            Invalid::ShallowKeyway { least } => format!("it must be more than {}", write(least)),
            Invalid::NotPositive(_)
            | Invalid::OutOfRange
            | Invalid::Poisson
            | Invalid::Curve
            | Invalid::Taper
            | Invalid::Concentration
            | Invalid::CombinedLoad
            | Invalid::WallsMeet
            | Invalid::OpenCell(_)
            | Invalid::DegenerateWall(_)
            | Invalid::WallsCross(..)
            | Invalid::LooseWall(_)
            | Invalid::CirclesOverlap(..)
            | Invalid::FastenersOverlap(..)
            | Invalid::FastenerModulus(_)
            | Invalid::LoneFastener
            | Invalid::ThickWire
            | Invalid::Flat(_)
            | Invalid::EdgesMeet(..)
            | Invalid::NegativeRadius(_)
            | Invalid::HoleOutside(_)
            | Invalid::HoleInHole(..)
            | Invalid::TooManyPoints
            | Invalid::Unresolved => return None,
        };
        Some(words)
    }
}

/// All but a few faults are impossible sizes.
fn code(invalid: &Invalid) -> Code {
    if *invalid == Invalid::OutOfRange {
        Code::Overflow
    } else if *invalid == Invalid::TooManyPoints {
        Code::Limit
    } else if *invalid == Invalid::Unresolved {
        Code::Accuracy
    } else if matches!(invalid, Invalid::FastenerModulus(_)) {
        Code::Undetermined
    } else {
        Code::Geometry
    }
}

/// What to do about a fault, where its message does not say.
fn remedy(invalid: &Invalid) -> Option<&'static str> {
    let remedy = match invalid {
        Invalid::Bore { .. } => "check the units; `bore` is the inside diameter",
        Invalid::OutOfRange => "check the units",
        Invalid::Taper => {
            "round sections, rectangles, ellipses, triangles and boxes taper, each to its own kind"
        }
        Invalid::WallsMeet => "make the walls thinner, or use `rectangle` for a solid bar",
        Invalid::ShortPerimeter { .. } => "list every wall, and check the units",
        Invalid::OpenCell(_) => "name it in the `cells` of each wall round it",
        Invalid::WallsCross(..) => "where walls meet, put a point, and end both walls there",
        Invalid::Crowded { .. } => "use fewer or smaller bolts, or a larger circle",
        Invalid::FastenerModulus(_) => "give each material a `G`, or use one material for all",
        Invalid::FastenersOverlap(..) | Invalid::CirclesOverlap(..) => {
            "move them apart, or make them smaller"
        }
        Invalid::LoneFastener => "add a second fastener, or let the force pass through this one",
        Invalid::EdgesMeet(..) => {
            "list the corners in order round each outline, and keep the holes clear of every edge"
        }
        Invalid::RadiusDoesNotFit { .. } => "use a smaller radius",
        Invalid::HoleOutside(_) | Invalid::HoleInHole(..) => {
            "a hole must lie inside the material, in the same axes as `points`; `holes` are \
             counted first, then `round_holes`"
        }
        Invalid::ShallowKeyway { .. } => "`depth` is measured from the top of the full circle",
        Invalid::TooManyPoints => {
            "draw a curve with rounded corners, `(x, y, radius)`, in place of many points"
        }
        Invalid::Unresolved => {
            "leave out its finest detail; for very thin walls use a `section` block"
        }
        Invalid::ThickWire => {
            "`mean_diameter` is measured to the middle of the wire, and must be larger than `wire`"
        }
        Invalid::NotPositive(_)
        | Invalid::Poisson
        | Invalid::Curve
        | Invalid::Concentration
        | Invalid::CombinedLoad
        | Invalid::DegenerateWall(_)
        | Invalid::LooseWall(_)
        | Invalid::Flat(_)
        | Invalid::NegativeRadius(_)
        | Invalid::TooLarge { .. } => return None,
    };
    Some(remedy)
}
