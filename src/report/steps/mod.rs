//! The working: for each result its formula, the numbers put in, and its value.
//!
//! Every number here is one that the solver had. A formula is evaluated only to choose how many
//! figures to print, and to be sure that it is the right formula; its own value is never shown.
//! The working of a train is with its analysis, under `elastic` and `plastic`.

mod couplings;
mod joints;
mod questions;
mod sections;
mod shanks;
mod sheet;
mod springs;
mod thin_walls;

pub(super) use sheet::{ENOUGH_TERMS, MOST_TERMS, Sheet};

use super::Page;
use super::document::Document;
use crate::check::Body;
use crate::eval::Value;

impl Page<'_> {
    /// Adds all the working, in the order in which it would be done by hand.
    pub(super) fn working(self, document: &mut Document) {
        let mut sheet = Sheet {
            page: self,
            document,
        };

        sheet.input_formulas();
        sheet.named_sections();
        for train in self.solved_trains() {
            sheet.train(train);
        }
        sheet.couplings_joints_and_springs();
        sheet.answer_formulas();
        sheet.unknowns();
    }
}

impl Sheet<'_> {
    /// Works these parts in the order in which the file has them.
    fn couplings_joints_and_springs(&mut self) {
        let run = self.page.run;
        for (id, node) in run.program.each_node() {
            let name = &node.name.text;
            let value = &run.outcome.values[id.0];

            if let (Body::Coupling(written), Value::Coupling(coupling)) = (&node.body, value) {
                self.coupling(name, written, coupling);
            } else if let Value::Joint(value) = value {
                self.joint(name, &value.joint);
            } else if let Value::Loaded(springs) = value {
                self.springs(name, run.program.springs(id), springs);
            }
        }
    }
}
