//! Gives the faults of a train their places and their remedies.

use super::Scope;
use crate::catalog::{Key, Part, StationRole};
use crate::check::{LoadKind, Train};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits::PLASTIC_SLICES;
use crate::mechanics::{ConnectionId, SegmentId, ShaftId, StationId, TrainError};
use crate::source::Span;
use crate::units::{Digits, Kind, number};
use itertools::Itertools;
use uom::si::f64::{AngularVelocity, Length, Torque};

/// The most segments of a collapse mechanism that an error names.
const SEGMENTS_NAMED: usize = 8;

/// The significant digits in the percentage of the loads that can be carried.
const PERCENTAGE_DIGITS: u8 = 4;

/// Keeps a percentage that is exact but for rounding from being rounded down a whole digit.
const ROUNDING: f64 = 1e-12;

impl Scope<'_> {
    pub(super) fn explain_train(&self, train: &Train, error: &TrainError) -> Diagnostic {
        let fault = Fault {
            scope: self,
            train,
            error,
        };
        fault.explain()
    }
}

/// An error from mechanics, with the train as it is written.
struct Fault<'a> {
    scope: &'a Scope<'a>,
    train: &'a Train,
    error: &'a TrainError,
}

impl Fault<'_> {
    fn explain(&self) -> Diagnostic {
        let train = self.train;
        match *self.error {
            TrainError::Empty | TrainError::Unconnected(_) => self.at_first_shaft(Code::Layout),
            TrainError::BadEnds(segment) => self
                .at(Code::Layout, self.segment_span(segment))
                .help("give its two ends different names"),
            TrainError::Opposed(later, earlier) => self.opposed(later, earlier),
            TrainError::TwoStarts(first, second) => self.two_starts(first, second),
            TrainError::TwoEnds(first, second) => self.two_ends(first, second),
            TrainError::Lengths(segment, distance) => self.unequal_lengths(segment, distance),
            TrainError::Overlap(first, second) => self.overlap(first, second),

            TrainError::SameShaft(connection) => self
                .at(Code::Layout, self.connection_span(connection))
                .help("its two stations must be on different shafts"),
            TrainError::Locked(connection, shaft) => self.locked(connection, shaft),
            TrainError::Speeds(first, second, geared) => self.speeds(first, second, geared),

            TrainError::PowerNeedsSpeed(load) => self
                .at(Code::Undetermined, train.loads[load].span)
                .help("give the shaft a speed other than zero, as in `speed = 1500 rpm`"),
            TrainError::Balance(load) => self.needless_balance(load),
            TrainError::Unbalanced(excess) => self.unbalanced(excess),
            TrainError::Conflict(station) => self.conflicting_rotations(station),

            TrainError::Needs(missing) => {
                let subject = "the sharing of torque";
                self.scope
                    .explain_missing(missing, Some(train), subject, None)
            }
            TrainError::WallModulus(segment) => self.wall_modulus(segment),
            TrainError::Raiser(raiser, _) => self.unsuited_raiser(raiser),
            TrainError::RaiserUnresolved(raiser) => self
                .at(Code::Accuracy, self.raiser_span(raiser))
                .help("check the units"),

            TrainError::Collapse {
                fraction,
                ref segments,
            } => self.collapse(fraction, segments),
            TrainError::Rupture { fraction, segment } => self.rupture(fraction, segment),
            TrainError::CannotYield(segment) => self.cannot_yield(segment),
            TrainError::TooManySlices => self.too_many_slices(),

            TrainError::OutOfRange => self
                .at_first_shaft(Code::Overflow)
                .help("check the units of its sizes and loads"),
            TrainError::NotConverged => self.at_first_shaft(Code::Accuracy),
        }
    }

    /// The error's own message, at a place.
    fn at(&self, code: Code, span: Span) -> Diagnostic {
        Diagnostic::new(code, span, self.error.to_string())
    }

    fn at_first_shaft(&self, code: Code) -> Diagnostic {
        self.at(code, self.train.shafts[0].name.span)
    }

    fn segment_span(&self, segment: SegmentId) -> Span {
        self.train.segments[segment.0].properties.span
    }

    fn connection_span(&self, connection: ConnectionId) -> Span {
        self.train.connections[connection.0].properties.span
    }

    fn raiser_span(&self, raiser: usize) -> Span {
        let raisers = self.train.parts.of(StationRole::Raiser);
        raisers[raiser].properties.span
    }

    /// Where a shaft's speed is given, or else its name.
    fn speed_span(&self, shaft: ShaftId) -> Span {
        let shaft = &self.train.shafts[shaft.0];
        match &shaft.speed {
            Some(speed) => speed.span,
            None => shaft.name.span,
        }
    }

    fn quoted_name(&self, segment: SegmentId) -> String {
        format!("`{}`", self.train.segments[segment.0].name.text)
    }

    fn opposed(&self, later: SegmentId, earlier: SegmentId) -> Diagnostic {
        self.at(Code::Layout, self.segment_span(later))
            .here("this runs back")
            .also(self.segment_span(earlier), "against this")
            .help("every segment of a shaft points the same way; swap the stations of one")
    }

    fn two_starts(&self, first: StationId, second: StationId) -> Diagnostic {
        let [first, second] = [first, second].map(|station| &self.train.stations[station.0]);
        let help = "each segment starts where another ends, and all point the same way; look for \
                    a misspelt or swapped station";
        self.at(Code::Layout, second.span)
            .here(format!("no segment leads to `{}`", second.text))
            .also(first.span, format!("no segment leads to `{}`", first.text))
            .help(help)
    }

    fn two_ends(&self, first: StationId, second: StationId) -> Diagnostic {
        let [first, second] = [first, second].map(|station| &self.train.stations[station.0]);
        let help = "concentric segments must meet again; a branch is a shaft of its own, joined \
                    by `gears` or a `coupling`";
        self.at(Code::Layout, second.span)
            .here(format!("it ends at `{}`", second.text))
            .also(first.span, format!("and at `{}`", first.text))
            .help(help)
    }

    fn unequal_lengths(&self, segment: SegmentId, distance: Length) -> Diagnostic {
        let properties = &self.train.segments[segment.0].properties;
        let length = self.scope.write_length(distance);
        self.at(Code::Geometry, properties.span_of(&[Key::Length]))
            .here(format!("the segments beside this make its length {length}"))
            .help("make the lengths agree, or leave one out")
    }

    fn overlap(&self, first: SegmentId, second: SegmentId) -> Diagnostic {
        self.at(Code::Geometry, self.segment_span(second))
            .here("this one")
            .also(self.segment_span(first), "runs beside this one")
            .help("the outer segment needs a bore at least as large as the inner one")
    }

    fn locked(&self, connection: ConnectionId, shaft: ShaftId) -> Diagnostic {
        self.at(Code::Incompatible, self.connection_span(connection))
            .here("this closes the loop")
            .also(self.speed_span(shaft), "but a speed is given")
            .help("round a loop the ratios must multiply to 1, with an even number of gear pairs")
    }

    fn speeds(&self, first: ShaftId, second: ShaftId, geared: AngularVelocity) -> Diagnostic {
        let geared = self.scope.write(Kind::Speed, geared.value);
        self.at(Code::Incompatible, self.speed_span(second))
            .here(format!("the gearing makes this {geared}"))
            .also(self.speed_span(first), "from this speed")
            .help("give the speed once; gears reverse its sign, and belts keep it")
    }

    fn needless_balance(&self, load: usize) -> Diagnostic {
        let error = self
            .at(Code::Conflict, self.train.loads[load].span)
            .help("keep one of them; a support's `reaction` is what balances the loads");
        match self.rival_of_balance(load) {
            Some(rival) => error.also(rival, "this also takes up what is left"),
            None => error,
        }
    }

    /// The first support, or else the first other load whose torque is not given.
    fn rival_of_balance(&self, balance: usize) -> Option<Span> {
        if let Some(support) = self.train.parts.of(StationRole::Support).first() {
            return Some(support.properties.span);
        }

        let mut loads = self.train.loads.iter().enumerate();
        let (_, rival) =
            loads.find(|&(index, load)| index != balance && !has_given_torque(&load.kind))?;
        Some(rival.span)
    }

    fn unbalanced(&self, excess: Torque) -> Diagnostic {
        let excess = self.scope.write(Kind::Torque, excess.value);
        let message = format!("the loads do not balance: {excess} is left over");
        let label = if self.train.shafts.len() > 1 {
            "referred to this shaft; no support holds the train"
        } else {
            "no support holds this shaft"
        };
        Diagnostic::new(Code::Unbalanced, self.train.shafts[0].name.span, message)
            .here(label)
            .help("add a `support`, check the signs of the loads, or make one of them `balance`")
    }

    fn conflicting_rotations(&self, station: StationId) -> Diagnostic {
        let help = "remove one of them, or put a segment between them";
        let holders = rotation_holders(self.train, station);
        let (Some(first), Some(last)) = (holders.first(), holders.last()) else {
            let span = self.train.stations[station.0].span;
            return self.at(Code::Incompatible, span).help(help);
        };
        self.at(Code::Incompatible, last.span)
            .also(first.span, "this also sets the rotation")
            .help(help)
    }

    fn wall_modulus(&self, segment: SegmentId) -> Diagnostic {
        let help = "give every wall's material a `G`, and the segment a material for the walls \
                    that name none";
        self.at(Code::Undetermined, self.segment_span(segment))
            .help(help)
    }

    fn unsuited_raiser(&self, raiser: usize) -> Diagnostic {
        let properties = &self.train.parts.of(StationRole::Raiser)[raiser].properties;
        let has_both = properties.get(Key::K).is_some() && properties.get(Key::Radius).is_some();
        let help = if has_both {
            "check the station and the sizes, or leave the sizes out and give each factor"
        } else {
            "check the station and the sizes, or give `K = ...` from a chart"
        };
        self.at(Code::Geometry, properties.span).help(help)
    }

    fn collapse(&self, fraction: f64, mechanism: &[SegmentId]) -> Diagnostic {
        let named = &mechanism[..mechanism.len().min(SEGMENTS_NAMED)];
        let carried = percentage_rounded_down(fraction);
        let message =
            format!("the loads are past plastic collapse: {carried} of them can be carried");

        let mut error = Diagnostic::new(Code::Collapse, self.segment_span(named[0]), message)
            .here("this becomes fully plastic");
        for &segment in &named[1..] {
            error = error.also(self.segment_span(segment), "and so does this");
        }

        let names = named.iter().map(|&id| self.quoted_name(id)).join(" and ");
        error.help(format!(
            "the mechanism is {names}; a solid section only nears its plastic torque, so keep the \
             loads below this, or `find max` them"
        ))
    }

    fn rupture(&self, fraction: f64, segment: SegmentId) -> Diagnostic {
        let carried = percentage_rounded_down(fraction);
        let message = format!("{}: {carried} of them can be carried", self.error);
        let help = "the last point of a `curve` is failure, or collapse; keep the loads below \
                    this, or `find max` them";
        Diagnostic::new(Code::Collapse, self.segment_span(segment), message)
            .here(format!("{} fails first", self.quoted_name(segment)))
            .help(help)
    }

    fn cannot_yield(&self, segment: SegmentId) -> Diagnostic {
        self.at(Code::Unsupported, self.segment_span(segment))
            .help("keep it below yield, or use `analysis elastic` to see by how much it is past")
    }

    fn too_many_slices(&self) -> Diagnostic {
        self.at_first_shaft(Code::Limit).help(format!(
            "the limit is {PLASTIC_SLICES} slices; a taper or a distributed torque takes about 100"
        ))
    }
}

fn has_given_torque(load: &LoadKind) -> bool {
    match load {
        LoadKind::Torque(_) | LoadKind::Power(_) | LoadKind::Distributed(..) => true,
        LoadKind::Rotation(_)
        | LoadKind::Balance
        | LoadKind::PowerBalance
        | LoadKind::BalanceAlong => false,
    }
}

/// A statement that sets a station's rotation: a fixed support, or a `rotate`.
struct Holder {
    station: StationId,
    span: Span,
}

/// The holders at a station if it has several, or else all those of the train.
fn rotation_holders(train: &Train, station: StationId) -> Vec<Holder> {
    let mut holders = Vec::new();
    for support in train.parts.of(StationRole::Support) {
        if support.properties.part == Part::Fixed {
            holders.push(Holder {
                station: StationId(support.station),
                span: support.properties.span,
            });
        }
    }
    for load in &train.loads {
        if let LoadKind::Rotation(_) = load.kind {
            holders.push(Holder {
                station: StationId(load.place),
                span: load.span,
            });
        }
    }

    let is_here = |holder: &Holder| holder.station == station;
    if holders.iter().filter(|holder| is_here(holder)).count() > 1 {
        holders.retain(is_here);
    }
    holders
}

/// It is rounded down so that the figure given can itself be carried.
fn percentage_rounded_down(fraction: f64) -> String {
    let percentage = 100.0 * fraction;
    let decimals = f64::from(PERCENTAGE_DIGITS - 1) - percentage.log10().floor();
    let scale = 10f64.powf(decimals);
    let rounded = (percentage * scale * (1.0 + ROUNDING)).floor() / scale;

    let digits = Digits::AtMost(PERCENTAGE_DIGITS.into());
    format!("{} %", number(rounded, digits))
}
