//! The solved trains of a run, which each analysis reports on in turn.

use super::Page;
use super::document::{Block, Document};
use crate::catalog::{Output, StationRole};
use crate::check::{Body, Member, NodeId, Subject, Train};
use crate::eval::{TrainValue, results};
use crate::mechanics::model::Model;
use crate::mechanics::{SegmentResults, ShaftId, Solution, StationId};
use crate::units::Kind;
use itertools::Itertools;
use strum::IntoEnumIterator;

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

/// The supports, loads and connections of one shaft, by their numbers in the train.
#[derive(Clone, Default)]
pub(super) struct Attached {
    pub supports: Vec<usize>,
    pub loads: Vec<usize>,
    pub connections: Vec<usize>,
}

impl<'a> Solved<'a> {
    /// "shaft main", or "shafts a, b".
    pub fn title(self) -> String {
        const MOST_NAMED: usize = 4;

        let shafts = &self.written.shafts;
        let noun = if shafts.len() > 1 { "shafts" } else { "shaft" };
        let mut names = shafts.iter().take(MOST_NAMED).map(|shaft| &shaft.name.text);
        let more = if shafts.len() > MOST_NAMED {
            ", …"
        } else {
            ""
        };
        format!("{noun} {}{more}", names.join(", "))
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

    /// The results of every segment, one shaft after another.
    pub fn segments(self) -> impl Iterator<Item = SegmentResults<'a>> {
        (0..self.written.shafts.len())
            .flat_map(move |shaft| self.solution.segments_of(ShaftId(shaft)))
    }

    /// What is attached to each shaft, in the order of the shafts.
    pub fn attached(self) -> Vec<Attached> {
        let model = self.model();
        let mut all = vec![Attached::default(); self.written.shafts.len()];

        for role in StationRole::iter() {
            match role {
                StationRole::Support => {
                    for (index, support) in model.supports().iter().enumerate() {
                        all[model.shaft_of(support.station).0].supports.push(index);
                    }
                }
                // The solution finds a stress raiser by its station, so no list is needed.
                StationRole::Raiser => {}
            }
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

    /// Every train, including those of which only the motion is known.
    fn all_trains(self) -> impl Iterator<Item = Solved<'a>> {
        let nodes = self.run.program.each_node();
        nodes.filter_map(move |(node, declared)| {
            let Body::Train(written) = &declared.body else {
                return None;
            };
            let value = self.run.outcome.values[node.0].as_train()?;
            Some(Solved {
                node,
                written,
                value,
                solution: &value.solution,
            })
        })
    }

    /// Adds each analysis's report on each train.
    pub(super) fn trains(self, document: &mut Document) {
        for train in self.all_trains() {
            self.torsion(train, document);
            self.beyond_yield(train, document);
        }
    }

    /// Adds a footnote on the sign convention, if there is a shaft.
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
        let values = &self.run.outcome.values;
        let number_of = |member| {
            let value = results::of(values, Subject { node, member }, output, 0.0);
            value.ok()?.as_number()
        };
        self.column(kind, members.into_iter().map(number_of))
    }
}
