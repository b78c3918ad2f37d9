//! The working of a train in torsion, in the order in which it would be done by hand.

mod asked;
mod compatibility;
mod equilibrium;
mod loads;
mod members;
mod peaks;
mod raisers;
mod rotations;
mod segments;
mod shafts;
mod tree;
mod walls;

pub(in crate::report) use segments::Symbols;

use crate::report::shafts::Solved;
use crate::report::steps::Sheet;
use members::Members;
use tree::Tree;

impl Sheet<'_> {
    pub(in crate::report) fn train(&mut self, train: Solved) {
        let members = Members::of(train);
        let tree = Tree::of(train, &members);

        self.document.heading(format!("Working: {}", train.title()));
        self.speeds_and_loads(train);

        let unsettled = self.equilibrium(train, &members);
        if !unsettled.is_empty() {
            self.unsettled_equilibrium(train, &members, &unsettled);
            self.compatibility(train, &tree);
        }

        for segment in train.segments() {
            self.segment(train, &segment);
        }
        self.rotations(train, &tree);
        self.raisers(train);
        self.whole_shafts(train);
    }
}
