//! The one namespace of a file and all that it uses.

use super::{Checker, NodeId};
use crate::diagnostic::{Code, Diagnostic, closest};
use crate::source::Span;
use crate::syntax::Name;
use compact_str::CompactString;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::hash_map::Entry;

/// Names compared in all, in the search for suggestions; it keeps a huge, faulty file quick.
const SUGGESTION_EFFORT: usize = 300_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Symbol {
    /// A `let`, an unknown or a drawn section.
    Value(NodeId),
    Material(NodeId),
    Shaft(usize),
    /// A shaft, and a number within it.
    Station(usize, usize),
    Segment(usize, usize),
    /// Gears or a belt.
    Link(usize),
    /// A coupling or a joint.
    Fitting(usize),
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
            Self::Fitting(_) => "a coupling or joint",
            Self::Spring(_) => "a spring",
        }
    }
}

#[derive(Default)]
pub(super) struct Names {
    declared: FxHashMap<CompactString, (Symbol, Span)>,
    /// Names that a broken statement may have meant to declare.
    doubtful: FxHashSet<CompactString>,
    /// A file could not be read, so any name may be one of its own.
    pub all_doubtful: bool,
    /// Names already reported as unknown.
    reported: FxHashSet<CompactString>,
    effort: usize,
}

impl Names {
    pub fn get(&self, name: &str) -> Option<(Symbol, Span)> {
        self.declared.get(name).copied()
    }

    pub fn doubt(&mut self, name: &str) {
        self.doubtful.insert(name.into());
    }

    pub fn is_doubtful(&self, name: &str) -> bool {
        self.all_doubtful || self.doubtful.contains(name)
    }

    pub fn nearest(&mut self, name: &str, suits: impl Fn(Symbol) -> bool) -> Option<String> {
        self.effort += self.declared.len();
        let candidates = self
            .declared
            .iter()
            .filter(|(_, (symbol, _))| suits(*symbol))
            .map(|(name, _)| name.as_str());
        (self.effort <= SUGGESTION_EFFORT).then(|| closest(name, candidates).map(str::to_owned))?
    }

    /// The names of one sort, if they are few enough to list.
    fn few(&self, suits: impl Fn(Symbol) -> bool) -> Vec<&str> {
        let searched = self.declared.iter().take(if self.declared.len() > 1000 {
            0
        } else {
            usize::MAX
        });
        let mut all: Vec<_> = searched
            .filter(|(_, (symbol, _))| suits(*symbol))
            .take(9)
            .collect();
        all.sort_by_key(|(_, (_, span))| *span);
        if all.len() > 8 {
            Vec::new()
        } else {
            all.into_iter().map(|(name, _)| name.as_str()).collect()
        }
    }
}

impl Checker<'_> {
    /// Says whether the name was free.
    pub(super) fn introduce(&mut self, name: &Name, symbol: Symbol) -> bool {
        let (earlier, first) = match self.names.declared.entry(name.text.clone()) {
            Entry::Vacant(place) => {
                place.insert((symbol, name.span));
                return true;
            }
            Entry::Occupied(place) => *place.get(),
        };
        let help = match (earlier, symbol) {
            (Symbol::Segment(..), Symbol::Segment(..)) => {
                "segments between the same stations need names of their own: `segment core: A to B`"
            }
            (Symbol::Station(..), Symbol::Station(..)) => {
                "a station belongs to one shaft; join two shafts with `gears`, `belt` or `coupling`"
            }
            _ => {
                "values, materials, stations and parts share one set of names; rename one of these"
            }
        };
        let error = Diagnostic::new(
            Code::Duplicate,
            name.span,
            format!("`{}` is already declared", name.text),
        );
        self.report(
            error
                .here(format!("declared again, as {}", symbol.noun()))
                .also(first, format!("first declared here, as {}", earlier.noun()))
                .help(help),
        );
        false
    }

    /// Looks up a name that must be of one sort, and reports it if it is not.
    pub(super) fn find<T>(
        &mut self,
        name: &str,
        span: Span,
        sort: &str,
        pick: impl Fn(Symbol) -> Option<T>,
    ) -> Option<T> {
        let Some((symbol, declared)) = self.names.get(name) else {
            let error = self.unknown(name, span, sort, |symbol| pick(symbol).is_some())?;
            self.report(error);
            return None;
        };
        let picked = pick(symbol);
        if picked.is_none() && !self.names.is_doubtful(name) {
            let error = Diagnostic::new(
                Code::WrongSort,
                span,
                format!("a {sort} is needed, but `{name}` is {}", symbol.noun()),
            );
            self.report(
                error
                    .here(format!("not a {sort}"))
                    .also(declared, "declared here"),
            );
        }
        picked
    }

    /// The error for a name that is not declared, unless it would be an echo.
    pub(super) fn unknown(
        &mut self,
        name: &str,
        span: Span,
        sort: &str,
        suits: impl Fn(Symbol) -> bool,
    ) -> Option<Diagnostic> {
        if self.is_full()
            || self.names.is_doubtful(name)
            || !self.names.reported.insert(name.into())
        {
            return None;
        }
        let error = Diagnostic::new(
            Code::UnknownName,
            span,
            format!("there is no {sort} named `{name}`"),
        )
        .here("not declared");
        let reversed: String = name.chars().rev().collect();
        let guess = match self.names.get(&reversed) {
            Some((symbol @ Symbol::Segment(..), _)) if suits(symbol) => Some(reversed),
            _ => self.names.nearest(name, &suits),
        };
        let known = self.names.few(&suits);
        let station = |name: &str| matches!(self.names.get(name), Some((Symbol::Station(..), _)));
        if let Some((from, to)) = name
            .char_indices()
            .take(40)
            .map(|(at, _)| name.split_at(at))
            .find(|(from, to)| {
                guess.as_deref() != Some(&format!("{to}{from}")) && station(from) && station(to)
            })
        {
            return Some(error.help(format!(
                "no one segment runs from {from} to {to}; the twist between them is `{to}.rotation - {from}.rotation`"
            )));
        }
        let variety = |other: &&CompactString| {
            other.starts_with(&format!("{name}_")) && suits(self.names.declared[*other].0)
        };
        let guess = guess.or_else(|| {
            self.names
                .declared
                .keys()
                .take(1000)
                .filter(variety)
                .min()
                .map(|other| other.to_string())
        });
        let help = match sort {
            _ if crate::load::MATERIALS.contains(&format!("material {name} ")) => {
                "it is built in; add the line `use materials`".to_owned()
            }
            "`let`" => "`--set` can only override a `let` that the file has".to_owned(),
            "value" => format!(
                "declare it with `let {name} = ...`, or make it an unknown with `find` or `solve`"
            ),
            _ if known.is_empty() => format!("declare the {sort}, or check its spelling"),
            _ => format!("use {}, or declare it", crate::diagnostic::either(known)),
        };
        Some(error.help(help).suggest(span, guess.as_deref()))
    }

    /// Lets an unknown name be reported again, after an attempt whose errors were dropped.
    pub(super) fn forget_reported(&mut self, dropped: &[Diagnostic]) {
        for span in dropped
            .iter()
            .filter(|error| error.code == Code::UnknownName)
            .filter_map(Diagnostic::span)
        {
            self.names.reported.remove(self.sources.slice(span));
        }
    }
}
