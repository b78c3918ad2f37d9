//! The traits and signatures that programs rely on. The compiler does most of the checking here.

use super::{Bar, round_segment, steel};
use std::collections::HashSet;
use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::process::ExitCode;
use torsion::mechanics::{
    BoltCircle, Coil, Connection, ConnectionId, Corner, Correction, Fastener, Flange, Flanged,
    Hole, Invalid, Joint, Load, Material, Missing, OutlinePart, Section, Segment, SegmentId,
    SegmentResults, ShaftId, Solution, Spring, SpringResults, StationId, Support, Train,
    TrainError, Wall,
};

const _: fn() -> ExitCode = torsion::run_command;

/// What every public type offers.
trait Plain: Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static {}
impl<T: Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static> Plain for T {}

const fn is_plain<T: Plain>() {}
const fn is_copy<T: Plain + Copy>() {}
const fn has_default<T: Plain + Default>() {}
const fn is_id<T: Plain + Copy + Eq + Hash>() {}
const fn is_choice<T: Plain + Copy + Eq + Default>() {}
const fn is_printable<T: Plain + Copy + PartialEq + Display>() {}
const fn is_error<T: Plain + PartialEq + Error>() {}

const _: () = {
    is_plain::<BoltCircle>();
    is_plain::<Coil>();
    is_plain::<Fastener>();
    is_plain::<Flange>();
    is_plain::<Hole>();
    is_plain::<Joint>();
    is_plain::<Section>();
    is_plain::<Segment>();
    is_plain::<Solution>();
    is_plain::<Spring>();
    is_plain::<SpringResults>();
    is_plain::<Wall>();

    is_copy::<Connection>();
    is_copy::<Corner>();
    is_copy::<Flanged>();
    is_copy::<Load>();
    is_copy::<Missing>();
    is_copy::<SegmentResults<'static>>();

    has_default::<Material>();
    has_default::<Support>();
    has_default::<Train>();

    is_id::<ConnectionId>();
    is_id::<SegmentId>();
    is_id::<ShaftId>();
    is_id::<StationId>();

    is_choice::<Correction>();
    is_printable::<OutlinePart>();

    is_error::<Invalid>();
    is_error::<Missing>();
    is_error::<TrainError>();
};

#[test]
fn ids_tell_parts_apart() {
    let mut train = Train::default();
    let first = Bar::add_to(&mut train, round_segment(40.0, steel()));
    let second = Bar::add_to(&mut train, round_segment(40.0, steel()));

    let stations = HashSet::from([
        first.start,
        first.end,
        second.start,
        second.end,
        first.start,
    ]);
    assert_eq!(stations.len(), 4);
    assert_ne!(first.shaft, second.shaft);
    assert_ne!(first.segment, second.segment);
}
