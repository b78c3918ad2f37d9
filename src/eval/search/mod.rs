//! Answers `find` and `solve` by giving the unknowns trial values and evaluating what depends on
//! them. The model is a black box: no part has a sizing formula of its own.
//!
//! - `plan` splits the unknowns into groups that are searched one at a time.
//! - `axis` holds the values that an unknown may take, and `effort` says how closely to look.
//! - `trial` evaluates the model at one point. Every method sees the checks only through it.
//! - `find` optimises unknowns subject to the checks, and `solve` finds the roots of equations.
//! - `scan`, `newton` and `svd` are the numerical methods that those two share.
//! - `wording` holds the phrases and errors that they share.

pub(super) mod axis;
mod effort;
mod find;
mod newton;
pub(super) mod plan;
mod scan;
mod solve;
mod svd;
mod trial;
mod wording;

use super::{Check, Scope, Value};
use crate::check::Unknown;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits::COUPLED_UNKNOWNS;
use crate::units::Kind;
use axis::Axis;
use effort::Effort;
use plan::{Group, NodeSet};
use rustc_hash::FxHashMap;

/// The first guess in a range lies this far along it. The exact middle is often zero, or a pole.
const JUST_PAST_MIDDLE: f64 = 0.53;

/// What a search says of one `find`.
#[derive(Clone, Debug)]
pub(crate) struct Found {
    /// Its number in the program's unknowns.
    pub unknown: usize,
    pub governor: Governor,
    /// How far each check alone would let it go, where that is limited.
    pub limits: Vec<CheckLimit>,
    pub certainty: Certainty,
}

/// Whether a search looked everywhere that it should.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Certainty {
    Complete,
    /// It stopped short. The answer passes every check, and there may be a better one.
    BestFound,
}

/// The furthest value of an unknown that one check allows.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CheckLimit {
    pub check: Check,
    pub allowed: f64,
}

/// What stops an unknown from going further.
#[derive(Clone, Debug)]
pub(crate) enum Governor {
    Check(Check),
    /// Beyond it the model is impossible, for this reason.
    Impossible(String),
    /// Its range or its stock values end.
    End,
}

/// What the search of one group of unknowns gave.
pub(super) struct Searched {
    /// One for each `find`, if they were to be explained.
    found: Vec<Found>,
    pub certainty: Certainty,
}

/// How much a search works out.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Detail {
    /// Only the values of the unknowns, which is all that a table's rows need.
    Answer,
    /// Also a [`Found`] for each `find`.
    Explained,
}

/// The errors that end a search.
type Errors = Vec<Diagnostic>;

/// The search for one group of unknowns. An `unknown` is a number in the program's unknowns.
struct Search<'s, 'a> {
    scope: &'s mut Scope<'a>,
    group: &'s Group,
    /// By unknown.
    axes: &'s FxHashMap<usize, Axis>,
    effort: Effort,
    /// The work of evaluating the group's nodes once, in the units of the search's budget.
    evaluation_work: u64,
    /// The work of all the evaluations so far.
    work: u64,
    /// Whether the search can vouch for its answer, or for there being none.
    certainty: Certainty,
    /// The checks of the latest trial. A message about some point first repeats the trial there.
    latest_checks: Vec<Check>,
    /// The errors of the latest trial.
    latest_errors: Errors,
}

impl Scope<'_> {
    /// Answers every `find` and `solve`, and evaluates what depends on them.
    pub(super) fn search_all(&mut self) -> Vec<Found> {
        let program = self.program;
        let unknown_nodes = program.unknowns.iter().map(|unknown| unknown.node);
        let varying = NodeSet::downstream_of(program, unknown_nodes);
        self.refuse_varying_ranges(&varying);

        // The results that expressions ask for are recorded at the answer, not at each trial.
        let asked = self.asked.take();
        let mut found = Vec::new();
        for group in plan::groups(program, None) {
            if let Some(searched) = self.search(&group, Detail::Explained) {
                found.extend(searched.found);
            }
        }
        found.sort_by_key(|found| found.unknown);
        self.asked = asked;

        for node in varying.in_order(program) {
            self.evaluate(node);
        }
        found
    }

    fn refuse_varying_ranges(&mut self, varying: &NodeSet) {
        for unknown in &self.program.unknowns {
            if varying.contains_any(&unknown.domain.needs) {
                let message = "an unknown's range cannot depend on an unknown";
                let error = Diagnostic::new(Code::ResultAsInput, unknown.span, message);
                self.report(error.help("state the relation with `require`"));
            }
        }
    }

    /// Binds a group's unknowns to their answers, or reports why there are none and leaves them
    /// broken.
    pub(super) fn search(&mut self, group: &Group, detail: Detail) -> Option<Searched> {
        let found = self.try_search(group, detail);
        if found.is_none() {
            for unknown in group.unknowns() {
                let node = self.program.unknowns[unknown].node;
                self.values[node.0] = Value::Broken;
            }
        }
        found
    }

    fn try_search(&mut self, group: &Group, detail: Detail) -> Option<Searched> {
        let axes = self.axes_of(group)?;
        let effort = Effort::for_group(self.program, group);
        let evaluation_work = effort.evaluation_work(self.program, group);

        // Each trial takes the scope's errors as its own, so earlier ones are set aside.
        let earlier_errors = std::mem::take(&mut self.errors);
        let mut search = Search {
            scope: self,
            group,
            axes: &axes,
            effort,
            evaluation_work,
            work: 0,
            certainty: Certainty::Complete,
            latest_checks: Vec::new(),
            latest_errors: Vec::new(),
        };
        let outcome = search.run(detail);
        let certainty = search.certainty;
        self.errors = earlier_errors;

        match outcome {
            Ok(found) => Some(Searched { found, certainty }),
            Err(errors) => {
                for error in errors {
                    self.report(error);
                }
                None
            }
        }
    }

    /// The axis of each unknown in a group, unless there are too many to search together.
    fn axes_of(&mut self, group: &Group) -> Option<FxHashMap<usize, Axis>> {
        let unknowns = &self.program.unknowns;
        if let Some(one_too_many) = group.unknowns().nth(COUPLED_UNKNOWNS) {
            let message = format!("more than {COUPLED_UNKNOWNS} unknowns depend on one another");
            let error = Diagnostic::new(Code::Limit, unknowns[one_too_many].span, message)
                .help("give some of them values, or let several segments share one");
            return self.fail(error);
        }

        let mut axes = FxHashMap::default();
        for unknown in group.unknowns() {
            axes.insert(unknown, self.axis(&unknowns[unknown].domain)?);
        }
        Some(axes)
    }
}

impl<'s, 'a> Search<'s, 'a> {
    /// Chooses the method by what the group asks, and leaves the unknowns bound to the answer.
    fn run(&mut self, detail: Detail) -> Result<Vec<Found>, Errors> {
        if self.group.finds.is_empty() {
            self.solve_systems()?;
            return Ok(Vec::new());
        }
        self.find_extremes(detail)
    }

    /// An unknown as the file declares it.
    fn declaration(&self, unknown: usize) -> &'a Unknown {
        &self.scope.program.unknowns[unknown]
    }

    fn axis(&self, unknown: usize) -> &'s Axis {
        &self.axes[&unknown]
    }

    /// A starting value: near the middle of the range, or else an ordinary size in SI units.
    fn initial_guess(&self, unknown: usize) -> f64 {
        let axis = self.axis(unknown);
        if axis.range.is_some() {
            let bounds = axis.coordinate_bounds();
            let middle = (1.0 - JUST_PAST_MIDDLE) * bounds.low + JUST_PAST_MIDDLE * bounds.high;
            return axis.snap(axis.at_coordinate(middle));
        }

        let node = self.scope.program.node(self.declaration(unknown).node);
        let ordinary_size = match node.ty.measure().unwrap_or_default().named_kind() {
            Some(Kind::Length | Kind::Angle) => 0.05,
            Some(Kind::Stress) => 1e8,
            Some(Kind::Area) => 1e-3,
            Some(Kind::Number) | None => 0.5,
            Some(_) => 100.0,
        };
        axis.snap(ordinary_size)
    }
}
