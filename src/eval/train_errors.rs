//! Gives the faults of a train their places and their remedies.

use super::Scope;
use crate::catalog::{Key, Part};
use crate::check::{LoadKind, Train};
use crate::diagnostic::{Code, Diagnostic};
use crate::mechanics::{SegmentId, ShaftId, StationId, TrainError};
use crate::source::Span;
use crate::units::{Digits, Kind, number};
use itertools::Itertools;

impl Scope<'_> {
    pub(super) fn explain_train(&self, train: &Train, error: &TrainError) -> Diagnostic {
        let at = |code, span| Diagnostic::new(code, span, error.to_string());
        let segment = |id: SegmentId| &train.segments[id.0].properties;
        let station = |id: StationId| &train.stations[id.0];
        let speed = |id: ShaftId| {
            train.shafts[id.0]
                .speed
                .as_ref()
                .map_or(train.shafts[id.0].name.span, |speed| speed.span)
        };
        let first_shaft = &train.shafts[0].name;
        match *error {
            TrainError::BadEnds(id) => at(Code::Layout, segment(id).span).help("give its two ends different names"),
            TrainError::Opposed(later, earlier) => at(Code::Layout, segment(later).span)
                .here("this runs back")
                .also(segment(earlier).span, "against this")
                .help("every segment of a shaft points the same way; swap the stations of one"),
            TrainError::TwoStarts(first, second) => at(Code::Layout, station(second).span)
                .here(format!("no segment leads to `{}`", station(second).text))
                .also(station(first).span, format!("no segment leads to `{}`", station(first).text))
                .help(
                    "each segment starts where another ends, and all point the same way; look for a misspelt or \
                     swapped station",
                ),
            TrainError::TwoEnds(first, second) => at(Code::Layout, station(second).span)
                .here(format!("it ends at `{}`", station(second).text))
                .also(station(first).span, format!("and at `{}`", station(first).text))
                .help(
                    "concentric segments must meet again; a branch is a shaft of its own, joined by `gears` or a \
                     `coupling`",
                ),
            TrainError::Lengths(id, distance) => at(Code::Geometry, segment(id).span_of(&[Key::Length]))
                .here(format!("the segments beside this make its length {}", self.write(Kind::Length, distance.value)))
                .help("make the lengths agree, or leave one out"),
            TrainError::Overlap(first, second) => at(Code::Geometry, segment(second).span)
                .here("this one")
                .also(segment(first).span, "runs beside this one")
                .help("the outer segment needs a bore at least as large as the inner one"),
            TrainError::SameShaft(id) => at(Code::Layout, train.connections[id.0].properties.span)
                .help("its two stations must be on different shafts"),
            TrainError::Locked(id, shaft) => at(Code::Incompatible, train.connections[id.0].properties.span)
                .here("this closes the loop")
                .also(speed(shaft), "but a speed is given")
                .help("round a loop the ratios must multiply to 1, with an even number of gear pairs"),
            TrainError::Speeds(first, second, geared) => at(Code::Incompatible, speed(second))
                .here(format!("the gearing makes this {}", self.write(Kind::Speed, geared.value)))
                .also(speed(first), "from this speed")
                .help("give the speed once; gears reverse its sign, and belts keep it"),
            TrainError::PowerNeedsSpeed(load) => at(Code::Undetermined, train.loads[load].span)
                .help("give the shaft a speed other than zero, as in `speed = 1500 rpm`"),
            TrainError::Balance(load) => {
                let others = train.loads[..load].iter().chain(&train.loads[load + 1..]);
                let mut rivals = others
                    .filter(|load| {
                        !matches!(load.kind, LoadKind::Torque(_) | LoadKind::Power(_) | LoadKind::Distributed(..))
                    })
                    .map(|load| load.span);
                let rival = train.parts.of(crate::catalog::StationRole::Support).first().map(|support| support.properties.span).or(rivals.next());
                let error = at(Code::Conflict, train.loads[load].span)
                    .help("keep one of them; a support's `reaction` is what balances the loads");
                rival.into_iter().fold(error, |error, span| error.also(span, "this also takes up what is left"))
            }
            TrainError::Unbalanced(excess) => Diagnostic::new(
                Code::Unbalanced,
                first_shaft.span,
                format!("the loads do not balance: {} is left over", self.write(Kind::Torque, excess.value)),
            )
            .here(if train.shafts.len() > 1 {
                "referred to this shaft; no support holds the train"
            } else {
                "no support holds this shaft"
            })
            .help("add a `support`, check the signs of the loads, or make one of them `balance`"),
            TrainError::Conflict(id) => {
                let places = holders(train, id.0);
                let error = at(Code::Incompatible, places.last().copied().unwrap_or(station(id).span))
                    .help("remove one of them, or put a segment between them");
                places.first().into_iter().fold(error, |error, span| error.also(*span, "this also sets the rotation"))
            }
            TrainError::Needs(missing) => self.explain_missing(missing, Some(train), "the sharing of torque", None),
            TrainError::WallModulus(id) => at(Code::Undetermined, segment(id).span)
                .help("give every wall's material a `G`, and the segment a material for the walls that name none"),
            TrainError::Raiser(raiser, _) => at(Code::Geometry, train.parts.of(crate::catalog::StationRole::Raiser)[raiser].properties.span)
                .help("check the station and the sizes, or give `K = ...` from a chart"),
            TrainError::RaiserUnresolved(raiser) => {
                at(Code::Accuracy, train.parts.of(crate::catalog::StationRole::Raiser)[raiser].properties.span).help("check the units")
            }
            TrainError::Collapse { fraction, ref segments } => {
                let names =
                    segments.iter().take(8).map(|id| format!("`{}`", train.segments[id.0].name.text)).join(" and ");
                let error = Diagnostic::new(
                    Code::Collapse,
                    segment(segments[0]).span,
                    format!("the loads are past plastic collapse: {} of them can be carried", percentage(fraction)),
                );
                let help = format!(
                    "the mechanism is {names}; a solid section only nears its plastic torque, so keep the loads below \
                     this, or `find max` them"
                );
                segments
                    .iter()
                    .skip(1)
                    .take(7)
                    .fold(error.here("this becomes fully plastic"), |error, id| {
                        error.also(segment(*id).span, "and so does this")
                    })
                    .help(help)
            }
            TrainError::Rupture { fraction, segment: id } => Diagnostic::new(
                Code::Collapse,
                segment(id).span,
                format!("{error}: {} of them can be carried", percentage(fraction)),
            )
            .here(format!("`{}` fails first", train.segments[id.0].name.text))
            .help("the last point of a `curve` is failure, or collapse; keep the loads below this, or `find max` them"),
            TrainError::CannotYield(id) => at(Code::Unsupported, segment(id).span)
                .help("keep it below yield, or use `analysis elastic` to see by how much it is past"),
            TrainError::TooManySlices => at(Code::Limit, first_shaft.span).help(format!(
                "the limit is {} slices; a taper or a distributed torque takes about 100",
                crate::limits::PLASTIC_SLICES
            )),
            TrainError::OutOfRange => {
                at(Code::Overflow, first_shaft.span).help("check the units of its sizes and loads")
            }
            TrainError::NotConverged => at(Code::Accuracy, first_shaft.span),
            TrainError::Empty | TrainError::Unconnected(_) => at(Code::Layout, first_shaft.span),
        }
    }
}

/// The fixed supports and given rotations at a station, or else anywhere in the train.
fn holders(train: &Train, station: usize) -> Vec<Span> {
    let supports = train
        .parts
        .of(crate::catalog::StationRole::Support)
        .iter()
        .filter(|support| support.properties.part == Part::Fixed)
        .map(|support| (support.station, support.properties.span));
    let turned = train
        .loads
        .iter()
        .filter(|load| matches!(load.kind, LoadKind::Rotation(_)))
        .map(|load| (load.place, load.span));
    let mut all: Vec<_> = supports.chain(turned).collect();
    if all.iter().filter(|(at, _)| *at == station).count() > 1 {
        all.retain(|(at, _)| *at == station);
    }
    all.into_iter().map(|(_, span)| span).collect()
}

/// Rounded down, so that the figure given can itself be carried.
fn percentage(fraction: f64) -> String {
    let scale = 10f64.powf(3.0 - (100.0 * fraction).log10().floor());
    format!(
        "{} %",
        number(
            (100.0 * fraction * scale * (1.0 + 1e-12)).floor() / scale,
            Digits::AtMost(4)
        )
    )
}
