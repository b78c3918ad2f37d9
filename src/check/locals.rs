//! Names that belong to one part: a section's points, walls and cells, or a coupling's bolts.

use super::Checker;
use crate::catalog::Part;
use crate::diagnostic::{Code, Diagnostic, closest};
use crate::source::Span;
use crate::syntax::{Keyword, Name};
use rustc_hash::FxHashMap;

/// How many names are compared in the search for a suggestion. It keeps a huge section quick.
const NAMES_COMPARED: usize = 1000;

#[derive(Default)]
pub(super) struct Locals<'a> {
    by_name: FxHashMap<&'a str, Local>,
}

struct Local {
    /// The keyword that declares it.
    sort: Keyword,
    /// Its number among the part's names of that sort.
    index: usize,
    span: Span,
}

impl Locals<'_> {
    /// The number of a name, if it is declared and is of this sort.
    pub fn index_of(&self, name: &str, sort: Keyword) -> Option<usize> {
        let local = self.by_name.get(name)?;
        (local.sort == sort).then_some(local.index)
    }

    fn nearest(&self, name: &str, sort: Keyword) -> Option<&str> {
        let compared = self.by_name.iter().take(NAMES_COMPARED);
        let candidates = compared
            .filter(|(_, local)| local.sort == sort)
            .map(|(name, _)| *name);
        closest(name, candidates)
    }
}

impl<'a> Checker<'a> {
    /// Declares a name within a part. Says whether the name was free, and reports it if not.
    /// `owners` are the parts whose results the name may not hide.
    pub(super) fn declare_local(
        &mut self,
        locals: &mut Locals<'a>,
        name: &'a Name,
        sort: Keyword,
        index: usize,
        owners: &[Part],
    ) -> bool {
        let Name { text, span } = name;
        let earlier = locals.by_name.insert(
            text,
            Local {
                sort,
                index,
                span: *span,
            },
        );

        let error = if let Some(earlier) = earlier {
            let message = format!("`{text}` is already declared here");
            Diagnostic::new(Code::Duplicate, *span, message)
                .also(earlier.span, "first declared here")
        } else if owners.iter().any(|owner| owner.result(text).is_some()) {
            let owner = owners[0].name();
            let message = format!("`{text}` is already the name of a result of a {owner}");
            Diagnostic::new(Code::Duplicate, *span, message)
        } else {
            return true;
        };

        self.report(error.help(format!("give the {} another name", sort.word())));
        false
    }

    /// The number of one of a section's points or cells. Reports a name that is not one.
    pub(super) fn find_local(
        &mut self,
        locals: &Locals,
        name: &str,
        span: Span,
        sort: Keyword,
    ) -> Option<usize> {
        let index = locals.index_of(name, sort);
        if index.is_none() && !self.names.is_doubtful(name) {
            let message = format!("this section has no {} named `{name}`", sort.word());
            let error = Diagnostic::new(Code::UnknownName, span, message)
                .help(format!("declare it like `{}`", sort.example()))
                .suggest(span, locals.nearest(name, sort));
            self.report(error);
        }
        index
    }
}
