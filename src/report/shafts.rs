//! The solved trains of a run, which each analysis reports on in turn.

use super::Page;
use super::document::{Block, Document};
use crate::catalog::Output;
use crate::check::{Body, Member, NodeId, Subject, Train};
use crate::eval::{TrainValue, Value, results};
use crate::mechanics::model::Model;
use crate::mechanics::{SegmentResults, ShaftId, Solution, StationId};
use crate::units::Kind;
use itertools::Itertools;

const SIGNS: &str =
    "Signs follow the right-hand rule about each shaft's axis, from its first station to its last.";

/// A solved train with its names.
#[derive(Clone, Copy)]
pub(super) struct Solved<'a> {
    pub node: NodeId,
    pub written: &'a Train,
    pub value: &'a TrainValue,
    pub solution: &'a Solution,
}

/// The supports and loads of one shaft, by their numbers in the train.
#[derive(Clone, Default)]
pub(super) struct Attached {
    pub supports: Vec<usize>,
    pub loads: Vec<usize>,
    pub connections: Vec<usize>,
}

impl<'a> Solved<'a> {
    /// "shaft main", or "shafts a, b".
    pub fn title(self) -> String {
        let shafts = &self.written.shafts;
        format!(
            "shaft{} {}{}",
            if shafts.len() > 1 { "s" } else { "" },
            shafts
                .iter()
                .take(4)
                .map(|shaft| &shaft.name.text)
                .join(", "),
            if shafts.len() > 4 { ", …" } else { "" }
        )
    }

    pub fn station_name(self, station: StationId) -> &'a str {
        &self.written.stations[station.0].text
    }

    pub fn segment_name(self, segment: &SegmentResults) -> &'a str {
        &self.written.segments[segment.id.0].name.text
    }

    pub fn model(self) -> &'a Model {
        self.solution.model()
    }

    pub fn segments(self) -> impl Iterator<Item = SegmentResults<'a>> {
        (0..self.written.shafts.len())
            .flat_map(move |shaft| self.solution.segments_of(ShaftId(shaft)))
    }

    /// By shaft.
    pub fn attached(self) -> Vec<Attached> {
        let model = self.model();
        let mut all = vec![Attached::default(); self.written.shafts.len()];

        for (index, support) in model.supports().iter().enumerate() {
            all[model.shaft_of(support.station).0].supports.push(index);
        }
        for (index, load) in self.solution.loads().iter().enumerate() {
            all[model.shaft_of(load.station(model)).0].loads.push(index);
        }
        for (index, placed) in model.connections().iter().enumerate() {
            for end in placed.ends.both() {
                all[model.shaft_of(end).0].connections.push(index);
            }
        }
        all
    }
}

impl<'a> Page<'a> {
    /// The trains whose torques are known.
    pub(super) fn solved_trains(self) -> impl Iterator<Item = Solved<'a>> {
        self.all_trains()
            .filter(|train| !train.value.is_motion_only)
    }

    fn all_trains(self) -> impl Iterator<Item = Solved<'a>> {
        self.run
            .program
            .each_node()
            .filter_map(move |(node, declared)| {
                match (&declared.body, &self.run.outcome.values[node.0]) {
                    (Body::Train(written), Value::Train(value)) => Some(Solved {
                        node,
                        written,
                        value,
                        solution: &value.solution,
                    }),
                    _ => None,
                }
            })
    }

    pub(super) fn trains(self, document: &mut Document) {
        for train in self.all_trains() {
            self.torsion(train, document);
            self.beyond_yield(train, document);
        }
    }

    pub(super) fn signs(self, document: &mut Document) {
        if self.all_trains().next().is_some() {
            document.blocks.push(Block::Footnote(SIGNS.to_owned()));
        }
    }

    /// One result of several parts of a node, as a column.
    pub(super) fn results(
        self,
        node: NodeId,
        members: impl IntoIterator<Item = Member>,
        output: Output,
        kind: Kind,
    ) -> Vec<String> {
        self.column(
            kind,
            members.into_iter().map(|member| {
                results::of(
                    &self.run.outcome.values,
                    Subject { node, member },
                    output,
                    0.0,
                )
                .ok()?
                .as_number()
            }),
        )
    }
}
