//! How closely a search looks, which depends on what one trial costs and how exact it is.

use super::axis::COARSE;
use super::plan::Group;
use crate::check::{Analysis, Body, NodeId, Program};
use crate::units::Kind;

/// A train with more segments than this is slow to solve.
const MANY_SEGMENTS: usize = 200;

/// The work of one segment of a train, where that of a node is 1.
const SEGMENT_WORK: u64 = 6;
/// A plastic train is this many times the work of an elastic one.
const PLASTIC_FACTOR: u64 = 30;
/// The work of meshing and solving an ordinary shape.
const MESH_WORK: u64 = 12_000;

/// The settings of a search. Widths and accuracies are fractions of the value concerned.
#[derive(Clone, Copy, Debug)]
pub(super) struct Effort {
    /// How many grid points a scan tries in each factor of ten.
    pub per_decade: i32,
    /// The narrowest window of passing values that is looked for.
    pub resolution: f64,
    /// The accuracy of an answer.
    pub tolerance: f64,
    /// The error in a trial's results, below which a difference between two trials means nothing.
    pub noise: f64,
    /// A trial may take a second, so the search looks only where the checks are improving.
    pub is_costly: bool,
    /// How many times the grid's steps are halved for a second pass, if there is one.
    pub second_pass_halvings: Option<u32>,
}

impl Effort {
    /// For closed forms, which are quick and exact.
    const THOROUGH: Self = Self {
        per_decade: 4,
        resolution: 1e-13,
        tolerance: 1e-15,
        noise: 1e-11,
        is_costly: false,
        second_pass_halvings: Some(4),
    };

    /// For trials that solve a large or plastic train, or that hold a search of their own.
    const SPARING: Self = Self {
        per_decade: COARSE,
        resolution: 1e-10,
        tolerance: 1e-13,
        noise: 1e-8,
        is_costly: false,
        second_pass_halvings: None,
    };

    /// For trials that mesh a new shape, which is slow and leaves noise in the last digits.
    const MESHED: Self = Self {
        per_decade: COARSE,
        resolution: 1e-3,
        tolerance: 1e-10,
        noise: 2e-4,
        is_costly: true,
        second_pass_halvings: None,
    };

    pub fn for_group(program: &Program, group: &Group) -> Self {
        let has_mesh = group.nodes.iter().any(|&node| program.node(node).is_meshed);
        let changes_shape = |unknown| can_change_shape(program, unknown);
        if has_mesh && group.unknowns().any(changes_shape) {
            return Self::MESHED;
        }

        let solves_in_each_trial = !group.finds.is_empty() && !group.systems.is_empty();
        let has_slow_train = group.nodes.iter().any(|&node| is_slow_train(program, node));
        if solves_in_each_trial || has_slow_train {
            Self::SPARING
        } else {
            Self::THOROUGH
        }
    }

    /// Whether trials are quick and exact, so that many can be spared to look a second time.
    pub fn is_thorough(self) -> bool {
        self.second_pass_halvings.is_some()
    }

    /// An estimate of the work of evaluating a group's nodes once.
    pub fn evaluation_work(self, program: &Program, group: &Group) -> u64 {
        let segment_work = if program.analysis == Analysis::Plastic {
            PLASTIC_FACTOR * SEGMENT_WORK
        } else {
            SEGMENT_WORK
        };

        let mut work = if self.is_costly { MESH_WORK } else { 1 };
        for &node in &group.nodes {
            work += 1;
            if let Body::Train(train) = &program.node(node).body {
                work += segment_work * train.segments.len() as u64;
            }
        }
        work
    }
}

/// A load, a speed or a modulus cannot change a shape, so one mesh serves all its trials.
fn can_change_shape(program: &Program, unknown: usize) -> bool {
    let node = program.node(program.unknowns[unknown].node);
    let kind = node.ty.measure().and_then(|measure| measure.named_kind());
    matches!(
        kind,
        Some(Kind::Length | Kind::Number | Kind::Angle | Kind::Area)
    )
}

fn is_slow_train(program: &Program, node: NodeId) -> bool {
    let Body::Train(train) = &program.node(node).body else {
        return false;
    };
    train.segments.len() > MANY_SEGMENTS || program.analysis == Analysis::Plastic
}
