//! Builds every released variant of the three errors, which fixes its name and all its fields.

use super::quantities::{metres, newton_metres, point, radians, radians_per_second};
use super::{Bar, round_segment, steel};
use std::collections::HashSet;
use std::error::Error;
use torsion::mechanics::{
    Connection, Corner, Invalid, Missing, OutlinePart, Section, Train, TrainError,
};

const INDEX: usize = 1;

/// Asserts that each error has a message, and that no two have the same one.
#[track_caller]
fn assert_distinct_messages(errors: &[impl Error]) {
    let mut messages = HashSet::new();
    for error in errors {
        let message = error.to_string();
        assert!(!message.is_empty(), "{error:?}");
        assert!(messages.insert(message), "{error:?}");
    }
}

/// An `OutlinePart` cannot be built outside the library, so this takes one from an error.
fn outline_part() -> OutlinePart {
    let corner = |x, y| Corner::new(metres(x), metres(y));
    let corners = [
        corner(0.0, 0.0).rounded(metres(-0.1)),
        corner(1.0, 0.0),
        corner(0.0, 1.0),
    ];
    let Err(Invalid::NegativeRadius(part)) = Section::polygon(&corners, &[]) else {
        panic!("a negative radius is refused");
    };
    part
}

#[test]
fn every_invalid_argument_has_its_own_message() {
    let (length, part) = (metres(1.0), outline_part());
    assert_distinct_messages(&[
        Invalid::NotPositive("length"),
        Invalid::OutOfRange,
        Invalid::Bore {
            outside: length,
            bore: length,
        },
        Invalid::Poisson,
        Invalid::Curve,
        Invalid::Taper,
        Invalid::Concentration,
        Invalid::CombinedLoad,
        Invalid::WallsMeet,
        Invalid::OpenCell(INDEX),
        Invalid::ShortPerimeter {
            cell: INDEX,
            perimeter: length,
            least: length,
        },
        Invalid::DegenerateWall(INDEX),
        Invalid::WallsCross(INDEX, INDEX),
        Invalid::LooseWall(INDEX),
        Invalid::Crowded { spacing: length },
        Invalid::CirclesOverlap(INDEX, INDEX),
        Invalid::FastenersOverlap(INDEX, INDEX),
        Invalid::FastenerModulus(INDEX),
        Invalid::LoneFastener,
        Invalid::ThickWire,
        Invalid::Flat(Some(INDEX)),
        Invalid::EdgesMeet(part, part),
        Invalid::NegativeRadius(part),
        Invalid::RadiusDoesNotFit {
            side: part,
            needs: length,
            has: length,
        },
        Invalid::HoleOutside(INDEX),
        Invalid::HoleInHole(INDEX, INDEX),
        Invalid::TooLarge {
            what: "radius",
            most: length,
        },
        Invalid::ShallowKeyway { least: length },
        Invalid::TooManyPoints,
        Invalid::Unresolved,
    ]);
}

#[test]
fn everything_missing_has_its_own_message() {
    let Bar { segment, .. } = Bar::add_to(&mut Train::new(), round_segment(40.0, steel()));
    assert_distinct_messages(&[
        Missing::ShearModulus(segment),
        Missing::Length(segment),
        Missing::Density(segment),
        Missing::Yield(segment),
        Missing::PlasticAnalysis,
        Missing::Plateau,
        Missing::Hinge,
        Missing::RaiserYields,
        Missing::Speed,
        Missing::GearSize,
        Missing::RigidLoop,
        Missing::NotRound,
        Missing::NotThin,
        Missing::OneMaterial,
        Missing::WallModulus,
        Missing::Area,
        Missing::Allowable,
        Missing::SpringModulus,
        Missing::Wire,
        Missing::SharpCorner(point(0.0, 0.0)),
        Missing::Outside {
            least: metres(0.0),
            most: metres(1.0),
        },
    ]);
}

#[test]
fn every_fault_of_a_train_has_its_own_message() {
    let mut train = Train::new();
    let Bar {
        shaft,
        start,
        end,
        segment,
    } = Bar::add_to(&mut train, round_segment(40.0, steel()));
    let connection = train.connect(
        start,
        end,
        Connection::coupling(None, radians(0.0)).unwrap(),
    );

    assert_distinct_messages(&[
        TrainError::Empty,
        TrainError::Unconnected(shaft),
        TrainError::BadEnds(segment),
        TrainError::Opposed(segment, segment),
        TrainError::TwoStarts(start, end),
        TrainError::TwoEnds(start, end),
        TrainError::Lengths(segment, metres(1.0)),
        TrainError::Overlap(segment, segment),
        TrainError::SameShaft(connection),
        TrainError::Locked(connection, shaft),
        TrainError::Speeds(shaft, shaft, radians_per_second(1.0)),
        TrainError::PowerNeedsSpeed(INDEX),
        TrainError::Balance(INDEX),
        TrainError::Unbalanced(newton_metres(1.0)),
        TrainError::Conflict(start),
        TrainError::Needs(Missing::Speed),
        TrainError::WallModulus(segment),
        TrainError::Raiser(INDEX, "a reason"),
        TrainError::RaiserUnresolved(INDEX),
        TrainError::Collapse {
            fraction: 0.5_f64,
            segments: vec![segment],
        },
        TrainError::Rupture {
            fraction: 0.5_f64,
            segment,
        },
        TrainError::CannotYield(segment),
        TrainError::TooManySlices,
        TrainError::OutOfRange,
        TrainError::NotConverged,
    ]);
}
