//! A spanning tree of a train, by breadth-first search from its supports.
//!
//! Each station's rotation follows from its parent's. Each member that the tree leaves out closes
//! one loop, which gives one equation of compatibility.

use super::members::{End, Member, MemberEnd, Members};
use crate::mechanics::StationId;
use crate::numeric::add_snapping;
use crate::report::shafts::Solved;
use crate::report::steps::MOST_TERMS;
use rustc_hash::FxHashSet;
use std::collections::VecDeque;

/// A loop is followed through no more members than this, which bounds the work on a long shaft.
const LONGEST_LOOP: usize = 10 * MOST_TERMS;

pub(super) struct Tree {
    /// By station: the end of the member by which it was first reached. The datum has none.
    pub reached_by: Vec<Option<MemberEnd>>,
    /// The stations, each after its parent.
    pub order: Vec<StationId>,
    /// The member ends that arrive at a station which has already been reached.
    pub closing: Vec<MemberEnd>,
}

/// One member of a loop, and the multiple of its deformation that counts round the loop.
pub(super) struct LoopTerm {
    pub member: Member,
    pub weight: f64,
}

/// A station that waits to be visited.
struct Arrival {
    station: StationId,
    by: Option<MemberEnd>,
}

impl Arrival {
    fn by(end: MemberEnd) -> Self {
        Self {
            station: end.station,
            by: Some(end),
        }
    }
}

impl Tree {
    pub fn of(train: Solved, members: &Members) -> Self {
        let station_count = train.model().station_count();
        let mut tree = Self {
            reached_by: vec![None; station_count],
            order: Vec::new(),
            closing: Vec::new(),
        };

        let mut pending: VecDeque<_> = members.holders().map(Arrival::by).collect();
        if pending.is_empty() {
            pending.push_back(Arrival {
                station: train.model().datum(),
                by: None,
            });
        }

        let mut is_reached = vec![false; station_count];
        let mut crossed = FxHashSet::default();
        while let Some(Arrival { station, by }) = pending.pop_front() {
            if is_reached[station.0] {
                if let Some(end) = by {
                    tree.closing.push(end);
                }
                continue;
            }
            is_reached[station.0] = true;
            tree.reached_by[station.0] = by;
            tree.order.push(station);

            for near in members.at(station) {
                let is_new = crossed.insert(near.member);
                if is_new && let Some(far) = near.far_end(train) {
                    pending.push_back(Arrival::by(far));
                }
            }
        }
        tree
    }

    /// The loop that a member closes: its station's rotation by way of the tree, less the same by
    /// way of that member. Members that both paths share cancel, unless the gearing differs.
    pub fn loop_closed_by(&self, train: Solved, closing: MemberEnd) -> Vec<LoopTerm> {
        let mut terms = Vec::new();
        self.add_path(train, self.reached_by[closing.station.0], 1.0, &mut terms);
        self.add_path(train, Some(closing), -1.0, &mut terms);
        terms.retain(|term| term.weight != 0.0);
        terms
    }

    /// Adds the members from one member end back to the root, scaling `weight` through any gearing.
    fn add_path(
        &self,
        train: Solved,
        mut next: Option<MemberEnd>,
        mut weight: f64,
        terms: &mut Vec<LoopTerm>,
    ) {
        while let Some(at) = next
            && terms.len() <= LONGEST_LOOP
        {
            let member = at.member;
            let far = at.far_end(train);

            // A deformation adds to the rotation going from a first end to a second, and going
            // from the ground to a holder's station.
            let is_forward = at.end == End::Second || far.is_none();
            let signed = if is_forward { weight } else { -weight };
            match terms.iter_mut().find(|term| term.member == member) {
                Some(term) => term.weight = add_snapping(term.weight, signed),
                None => terms.push(LoopTerm {
                    member,
                    weight: signed,
                }),
            }

            if let Member::Connection(id) = member {
                let gain = train.model().connection(id).gain();
                weight *= if is_forward { gain } else { 1.0 / gain };
            }
            next = far.and_then(|far| self.reached_by[far.station.0]);
        }
    }
}
