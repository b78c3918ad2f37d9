//! The one namespace of a file and all that it uses.

use super::{Checker, NodeId};
use crate::diagnostic::{Code, Diagnostic, closest, either};
use crate::load::MATERIALS;
use crate::source::Span;
use crate::syntax::Name;
use compact_str::CompactString;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::hash_map::Entry;

/// Names compared in all, in the search for suggestions; it keeps a huge, faulty file quick.
const SUGGESTION_EFFORT: usize = 300_000;

/// The most names that are looked through for one hint. It too keeps a huge file quick.
const NAMES_SEARCHED: usize = 1000;

/// The most names that a hint lists.
const NAMES_LISTED: usize = 8;

/// How far into a name to look for the end of one station's name and the start of another's.
const LONGEST_STATION_NAME: usize = 40;

/// A station or a segment, by its shaft and its number within that shaft.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct OnShaft {
    pub shaft: usize,
    pub index: usize,
}

/// What a name stands for. A number is its place in the checker's list of things of that sort.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Symbol {
    /// A `let`, an unknown or a drawn section.
    Value(NodeId),
    Material(NodeId),
    Shaft(usize),
    Station(OnShaft),
    Segment(OnShaft),
    /// Gears or a belt.
    Link(usize),
    /// A coupling or a joint.
    CouplingOrJoint(usize),
    Spring(usize),
}

impl Symbol {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Value(_) => "a value",
            Self::Material(_) => "a material",
            Self::Shaft(_) => "a shaft",
            Self::Station(..) => "a station",
            Self::Segment(..) => "a segment",
            Self::Link(_) => "a drive between two shafts",
            Self::CouplingOrJoint(_) => "a coupling or joint",
            Self::Spring(_) => "a spring",
        }
    }

    pub fn as_station(self) -> Option<OnShaft> {
        let Self::Station(station) = self else {
            return None;
        };
        Some(station)
    }

    pub fn as_segment(self) -> Option<OnShaft> {
        let Self::Segment(segment) = self else {
            return None;
        };
        Some(segment)
    }

    pub fn as_spring(self) -> Option<usize> {
        let Self::Spring(index) = self else {
            return None;
        };
        Some(index)
    }
}

#[derive(Clone, Copy)]
struct Declaration {
    symbol: Symbol,
    span: Span,
}

#[derive(Default)]
pub(super) struct Names {
    declared: FxHashMap<CompactString, Declaration>,
    /// Names that a broken statement may have meant to declare.
    doubtful: FxHashSet<CompactString>,
    /// A file could not be read, so any name may be one of its own.
    pub all_doubtful: bool,
    /// Names already reported as unknown.
    reported: FxHashSet<CompactString>,
    /// How many names have been compared so far in the search for suggestions.
    effort: usize,
}

impl Names {
    /// What a name stands for, and where it is declared.
    pub fn get(&self, name: &str) -> Option<(Symbol, Span)> {
        let Declaration { symbol, span } = *self.declared.get(name)?;
        Some((symbol, span))
    }

    pub fn symbol(&self, name: &str) -> Option<Symbol> {
        Some(self.declared.get(name)?.symbol)
    }

    /// Notes that a broken statement may have meant to declare this name.
    pub fn doubt(&mut self, name: &str) {
        self.doubtful.insert(name.into());
    }

    /// Whether an error about this name could be the echo of another.
    pub fn is_doubtful(&self, name: &str) -> bool {
        self.all_doubtful || self.doubtful.contains(name)
    }

    /// The suitable name that is spelt most like this one, until the allowed effort is spent.
    pub fn nearest(&mut self, name: &str, suits: impl Fn(Symbol) -> bool) -> Option<String> {
        self.effort += self.declared.len();
        if self.effort > SUGGESTION_EFFORT {
            return None;
        }

        let candidates = self
            .declared
            .iter()
            .filter(|(_, declaration)| suits(declaration.symbol))
            .map(|(name, _)| name.as_str());
        closest(name, candidates).map(str::to_owned)
    }

    /// The name that was likely meant: segment `AB` for `BA`, or else the nearest in spelling.
    fn likely_meant(&mut self, name: &str, suits: impl Fn(Symbol) -> bool) -> Option<String> {
        let reversed: String = name.chars().rev().collect();
        if let Some(symbol @ Symbol::Segment(_)) = self.symbol(&reversed)
            && suits(symbol)
        {
            return Some(reversed);
        }
        self.nearest(name, suits)
    }

    /// The first suitable name that adds a suffix to this one, such as `steel_1020` for `steel`.
    fn with_suffix(&self, name: &str, suits: impl Fn(Symbol) -> bool) -> Option<String> {
        let prefix = format!("{name}_");
        let searched = self.declared.iter().take(NAMES_SEARCHED);
        searched
            .filter(|(other, declaration)| other.starts_with(&prefix) && suits(declaration.symbol))
            .map(|(other, _)| other.to_string())
            .min()
    }

    /// The suitable names in the order declared, or none if they are too many to list.
    fn short_list(&self, suits: impl Fn(Symbol) -> bool) -> Vec<&str> {
        if self.declared.len() > NAMES_SEARCHED {
            return Vec::new();
        }

        let mut suitable: Vec<_> = self
            .declared
            .iter()
            .filter(|(_, declaration)| suits(declaration.symbol))
            .take(NAMES_LISTED + 1)
            .collect();
        if suitable.len() > NAMES_LISTED {
            return Vec::new();
        }

        suitable.sort_by_key(|(_, declaration)| declaration.span);
        suitable
            .into_iter()
            .map(|(name, _)| name.as_str())
            .collect()
    }

    fn is_station(&self, name: &str) -> bool {
        matches!(self.symbol(name), Some(Symbol::Station(_)))
    }

    /// The help for a name like `AC` that joins two stations with no one segment between them.
    /// There is none if `guess` is the same two stations the other way round.
    fn two_stations_help(&self, name: &str, guess: Option<&str>) -> Option<String> {
        for (boundary, _) in name.char_indices().take(LONGEST_STATION_NAME) {
            let (from, to) = name.split_at(boundary);
            if self.is_station(from) && self.is_station(to) && guess != Some(&format!("{to}{from}"))
            {
                return Some(format!(
                    "no one segment runs from {from} to {to}; the twist between them is `{to}.rotation - {from}.rotation`"
                ));
            }
        }
        None
    }

    /// Says how to come by a name that is not declared.
    fn undeclared_help(&self, name: &str, sort: &str, suits: impl Fn(Symbol) -> bool) -> String {
        if MATERIALS.contains(&format!("material {name} ")) {
            return "it is built in; add the line `use materials`".to_owned();
        }
        if sort == "`let`" {
            return "`--set` can only override a `let` that the file has".to_owned();
        }
        if sort == "value" {
            return format!(
                "declare it with `let {name} = ...`, or make it an unknown with `find` or `solve`"
            );
        }

        let known = self.short_list(suits);
        if known.is_empty() && sort == "material" {
            return format!("declare it, like `material {name} {{ G = 80 GPa }}`");
        }
        if known.is_empty() {
            format!("declare the {sort}, or check its spelling")
        } else {
            format!("use {}, or declare it", either(known))
        }
    }
}

impl Checker<'_> {
    /// Declares a name. Says whether it was free, and reports it if not.
    pub(super) fn introduce(&mut self, name: &Name, symbol: Symbol) -> bool {
        match self.names.declared.entry(name.text.clone()) {
            Entry::Vacant(entry) => {
                entry.insert(Declaration {
                    symbol,
                    span: name.span,
                });
                true
            }
            Entry::Occupied(entry) => {
                let earlier = *entry.get();
                self.report(declared_twice(name, symbol, earlier));
                false
            }
        }
    }

    /// Looks up a name that must be of one sort, and reports it if it is not.
    /// `pick` gives what the caller wants from a symbol of that sort, and nothing for any other.
    pub(super) fn find<T>(
        &mut self,
        name: &str,
        span: Span,
        sort: &str,
        pick: impl Fn(Symbol) -> Option<T>,
    ) -> Option<T> {
        let Some((symbol, declared_at)) = self.names.get(name) else {
            if let Some(error) = self.unknown(name, span, sort, |symbol| pick(symbol).is_some()) {
                self.report(error);
            }
            return None;
        };

        let picked = pick(symbol);
        if picked.is_none() && !self.names.is_doubtful(name) {
            let message = format!("a {sort} is needed, but `{name}` is {}", symbol.noun());
            let error = Diagnostic::new(Code::WrongSort, span, message)
                .here(format!("not a {sort}"))
                .also(declared_at, "declared here");
            self.report(error);
        }
        picked
    }

    /// The error for a name that is not declared, unless it would be an echo.
    /// `suits` says which declared names could be suggested in its place.
    pub(super) fn unknown(
        &mut self,
        name: &str,
        span: Span,
        sort: &str,
        suits: impl Fn(Symbol) -> bool,
    ) -> Option<Diagnostic> {
        if self.is_full() || self.names.is_doubtful(name) {
            return None;
        }
        let is_first_use = self.names.reported.insert(name.into());
        if !is_first_use {
            return None;
        }

        let message = format!("there is no {sort} named `{name}`");
        let error = Diagnostic::new(Code::UnknownName, span, message).here("not declared");

        let guess = self.names.likely_meant(name, &suits);
        if let Some(help) = self.names.two_stations_help(name, guess.as_deref()) {
            return Some(error.help(help));
        }

        let guess = guess.or_else(|| self.names.with_suffix(name, &suits));
        let help = self.names.undeclared_help(name, sort, &suits);
        Some(error.help(help).suggest(span, guess.as_deref()))
    }

    /// Lets an unknown name be reported again, after an attempt whose errors were dropped.
    pub(super) fn forget_reported(&mut self, dropped: &[Diagnostic]) {
        for error in dropped {
            if error.code == Code::UnknownName
                && let Some(span) = error.span()
            {
                self.names.reported.remove(self.sources.slice(span));
            }
        }
    }
}

fn declared_twice(name: &Name, symbol: Symbol, earlier: Declaration) -> Diagnostic {
    let help = if let (Symbol::Segment(_), Symbol::Segment(_)) = (earlier.symbol, symbol) {
        "segments between the same stations need names of their own: `segment core: A to B`"
    } else if let (Symbol::Station(_), Symbol::Station(_)) = (earlier.symbol, symbol) {
        "a station belongs to one shaft; join two shafts with `gears`, `belt` or `coupling`"
    } else {
        "values, materials, stations and parts share one set of names; rename one of these"
    };

    let message = format!("`{}` is already declared", name.text);
    Diagnostic::new(Code::Duplicate, name.span, message)
        .here(format!("declared again, as {}", symbol.noun()))
        .also(
            earlier.span,
            format!("first declared here, as {}", earlier.symbol.noun()),
        )
        .help(help)
}
