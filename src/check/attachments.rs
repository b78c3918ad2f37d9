//! What a shaft carries besides its segments: parts at stations, and loads.

use super::{Checker, Load, LoadKind, StationPart, StationParts, Term, Train};
use crate::catalog::{AtStation, LoadType, StationRole};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::{self, Expr, ExprKind, Item, Keyword, NotModelled, Preposition, Statement};
use crate::units::Kind;
use rustc_hash::FxHashMap;
use strum::IntoEnumIterator;

/// A statement in a shaft that refers to its stations or segments.
pub(super) struct Attachment<'a> {
    pub item: &'a Item,
    pub kind: AttachmentKind,
}

pub(super) enum AttachmentKind {
    Part(AtStation),
    Load(LoadType),
}

/// A role at one station, which only one part may fill.
#[derive(PartialEq, Eq, Hash)]
struct Slot {
    role: StationRole,
    station: usize,
}

impl StationParts {
    /// Orders by station the parts of each role that a station can have only one of.
    pub(super) fn sort_by_station(&mut self) {
        for role in StationRole::iter() {
            if role.only_one().is_some() {
                self.of_mut(role).sort_by_key(|part| part.station);
            }
        }
    }
}

impl<'a> Checker<'a> {
    /// Adds one shaft's parts and loads to its train.
    pub(super) fn check_attachments(
        &mut self,
        attachments: Vec<Attachment<'a>>,
        shaft: usize,
        train: &mut Train,
    ) {
        let mut filled = FxHashMap::default();
        for Attachment { item, kind } in attachments {
            match kind {
                AttachmentKind::Load(load_type) => match self.shaft_load(item, load_type, shaft) {
                    Some(load) => train.loads.push(load),
                    None => train.is_broken = true,
                },
                AttachmentKind::Part(at_station) => {
                    let Some(part) = self.station_part(item, at_station, shaft) else {
                        train.is_broken = true;
                        continue;
                    };
                    let slot = Slot {
                        role: at_station.role,
                        station: part.station,
                    };
                    if self.fill_slot(slot, item, &mut filled) {
                        train.parts.of_mut(at_station.role).push(part);
                    }
                }
            }
        }
    }

    /// Checks a part's block and finds its station. Gives nothing if this shaft has no such station.
    fn station_part(
        &mut self,
        item: &'a Item,
        at_station: AtStation,
        shaft: usize,
    ) -> Option<StationPart> {
        let name = item.name()?;
        let properties = self.block(at_station.part(item.restraint()), item);
        let station = self.own_place(&name.text, name.span, shaft, Preposition::At)?;
        Some(StationPart {
            station,
            properties,
        })
    }

    /// Says whether a station has room for a part, and reports it if not.
    /// `filled` holds the place of the statement in each slot.
    fn fill_slot(&mut self, slot: Slot, item: &Item, filled: &mut FxHashMap<Slot, Span>) -> bool {
        let (Some(only_one), Some(station)) = (slot.role.only_one(), item.name()) else {
            return true;
        };
        let Some(first) = filled.insert(slot, item.span) else {
            return true;
        };

        let message = format!("station `{}` has two {}", station.text, only_one.plural);
        let error = Diagnostic::new(Code::Duplicate, item.span, message)
            .here("the second")
            .also(first, "the first")
            .help(only_one.help);
        self.report(error);
        false
    }

    /// Checks a load and finds its station or segment. Gives nothing if either is faulty.
    fn shaft_load(&mut self, item: &'a Item, load_type: LoadType, shaft: usize) -> Option<Load> {
        let (Some(keyword), Statement::Load(load)) = (item.keyword, &item.statement) else {
            return None;
        };
        if load_type == LoadType::Torque
            && let Some(error) = self.torque_at_segment(item, load)
        {
            self.report(error);
            return None;
        }

        let (Some(kind), Some(place)) = (self.load_kind(load, load_type), &load.place) else {
            let error = malformed_load(keyword, load_type, item.span);
            self.report(syntax::with_correction(
                error,
                self.sources.holding(item.span),
                item,
            ));
            return None;
        };

        let target = &place.target;
        let Some(name) = target.as_name() else {
            let error = malformed_load(keyword, load_type, target.span);
            self.report(with_help_for_place(error, target, place.preposition));
            return None;
        };
        let place = self.own_place(name, target.span, shaft, place.preposition)?;
        Some(Load {
            span: item.span,
            place,
            kind,
        })
    }

    /// The error for a torque that is `at` or `on` a segment, if this is one.
    fn torque_at_segment(&self, item: &Item, load: &syntax::Load) -> Option<Diagnostic> {
        let place = load
            .place
            .as_ref()
            .filter(|place| place.preposition != Preposition::Along)?;
        let name = place.target.as_name()?;
        self.names.symbol(name)?.as_segment()?;

        let before = self.sources.slice(Span {
            end: place.target.span.start,
            ..item.span
        });
        let load = before.trim_end().strip_suffix(place.preposition.word())?;
        let corrected = format!("{load}along {name}");
        let message = format!("a station is needed, but `{name}` is a segment");
        let error = Diagnostic::new(Code::WrongSort, place.target.span, message)
            .help(format!(
                "name a station, or spread a torque per length: `{corrected}`"
            ))
            .fix(item.span, corrected);
        Some(error)
    }

    /// Checks a load's amounts. Gives nothing if no load on a shaft is written in this way.
    fn load_kind(&mut self, load: &'a syntax::Load, load_type: LoadType) -> Option<LoadKind> {
        match load.preposition()? {
            Preposition::At => self.load_at_station(load, load_type),
            Preposition::Along => self.load_along_segment(load, load_type),
            Preposition::On => None,
        }
    }

    /// A torque or a power with no amount is the one that balances the others.
    fn load_at_station(&mut self, load: &'a syntax::Load, load_type: LoadType) -> Option<LoadKind> {
        if load.end_amount.is_some() {
            return None;
        }

        Some(match (load_type, &load.amount) {
            (LoadType::Torque, Some(amount)) => {
                LoadKind::Torque(self.expecting(amount, Kind::Torque, "this load").term)
            }
            (LoadType::Power, Some(amount)) => {
                LoadKind::Power(self.expecting(amount, Kind::Power, "this load").term)
            }
            (LoadType::Rotation, Some(amount)) => {
                LoadKind::Rotation(self.expecting(amount, Kind::Angle, "`rotate`").term)
            }
            (LoadType::Torque, None) => LoadKind::Balance,
            (LoadType::Power, None) => LoadKind::PowerBalance,
            (LoadType::Rotation, None) | (LoadType::Force, _) => return None,
        })
    }

    /// Only a torque can be spread along a segment. With two amounts, it varies linearly.
    fn load_along_segment(
        &mut self,
        load: &'a syntax::Load,
        load_type: LoadType,
    ) -> Option<LoadKind> {
        match load_type {
            LoadType::Torque => {}
            LoadType::Force | LoadType::Power | LoadType::Rotation => return None,
        }
        let Some(start) = &load.amount else {
            return Some(LoadKind::BalanceAlong);
        };

        let start = self.torque_per_length(start);
        let end = load
            .end_amount
            .as_ref()
            .map(|end| self.torque_per_length(end));
        Some(LoadKind::Distributed(start, end))
    }

    fn torque_per_length(&mut self, amount: &'a Expr) -> Term {
        if self.is_law_in_x(amount) {
            return self
                .fail(NotModelled::LAW_IN_X.error(amount.span, None))
                .term;
        }

        let what = "a load `along` a segment";
        self.expecting(amount, Kind::TorquePerLength, what).term
    }

    /// Whether an amount uses an `x` that is not declared, and is not the sign in `2 x 3`.
    fn is_law_in_x(&self, amount: &Expr) -> bool {
        let text = self.sources.slice(amount.span);
        text.match_indices(['x', 'z']).any(|(at, letter)| {
            let (before, after) = (&text[..at], &text[at + 1..]);
            let follows_operator = before.trim_end().ends_with(['*', '/', '(', '+', '-']);
            let is_name =
                (before.is_empty() || follows_operator) && !after.starts_with(syntax::is_word_part);
            is_name && self.names.get(letter).is_none() && !self.names.is_doubtful(letter)
        })
    }
}

fn malformed_load(keyword: Keyword, load_type: LoadType, span: Span) -> Diagnostic {
    let mut message = format!("`{}` takes one amount `at` a named station", keyword.word());
    let mut help = format!("write it like `{}`", keyword.example());
    if load_type == LoadType::Torque {
        message += ", or `along` a segment";
        help += " or `torque 200 N*m/m along AB`";
    }
    Diagnostic::new(Code::Syntax, span, message).help(help)
}

/// Adds help for what stands after `at` in place of a station's name.
fn with_help_for_place(error: Diagnostic, target: &Expr, preposition: Preposition) -> Diagnostic {
    if preposition != Preposition::At {
        error
    } else if matches!(target.kind, ExprKind::Stray(_)) {
        error.help(
            "end the line with the station's name; a load in the other sense takes a minus sign",
        )
    } else if matches!(target.kind, ExprKind::WithUnit(_)) {
        error.help(
            "end a segment where the load acts, and name that station, as in `at B`; \
             a speed is a line of its own, like `speed = 100 rpm`",
        )
    } else {
        error
    }
}
