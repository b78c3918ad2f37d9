//! The details of a coupling: what it joins, its torque, and the load on its bolts.

use super::Page;
use super::document::{Document, Table};
use crate::catalog::Output;
use crate::check::{Body, Coupling, InTrain, Member, NodeId};
use crate::eval::CouplingValue;
use crate::mechanics::model::ConnectionKind;
use crate::mechanics::{ConnectionId, Fastener, Flange};
use crate::units::Kind;
use uom::si::f64::Torque;

impl Page<'_> {
    pub(super) fn coupling(
        self,
        node: NodeId,
        written: &Coupling,
        value: &CouplingValue,
        document: &mut Document,
    ) {
        let torque = value.torque.and_then(Result::ok);

        let mut facts = Vec::new();
        if let Some(joined) = self.what_coupling_joins(written, torque) {
            facts.push(("joins", joined));
        }
        if let Some(torque) = torque {
            facts.push(("torque", self.result(Kind::Torque, torque.value)));
        }
        if let Some(flange) = &value.flange
            && let Ok(capacity) = flange.capacity()
        {
            facts.push(("capacity", self.result(Kind::Torque, capacity.value)));
        }

        let name = &self.run.program.node(node).name.text;
        document.heading(format!("Coupling {name}"));
        document.facts(facts);

        if let Some(flange) = &value.flange {
            self.draw(document, || [self.flange_figure(written, flange, torque)]);
            document.table(self.bolt_circles(node, written, value, flange));
        }
    }

    /// The stations that a coupling joins and how stiffly, such as "B to C, rigid". A coupling
    /// that stands alone joins nothing.
    fn what_coupling_joins(self, written: &Coupling, torque: Option<Torque>) -> Option<String> {
        let InTrain { train, index } = written.joins?;
        let Body::Train(names) = &self.run.program.node(train).body else {
            return None;
        };
        let model = self.run.outcome.values[train.0]
            .as_train()?
            .solution
            .model();
        let ConnectionKind::Coupling(restraint) = model.connection(ConnectionId(index)).kind else {
            return None;
        };

        let ends = names.connections[index].ends;
        let [from, to] = ends.map(|end| &names.stations[end].text);
        let stiffness = self.restraint(restraint, "rigid", torque);
        Some(format!("{from} to {to}, {stiffness}"))
    }

    /// A table with a row for each circle of bolts.
    fn bolt_circles(
        self,
        node: NodeId,
        written: &Coupling,
        value: &CouplingValue,
        flange: &Flange,
    ) -> Table {
        let circles = || flange.circles.iter();
        let results = |output, kind| {
            let members = (0..flange.circles.len()).map(Member::Fasteners);
            self.results(node, members, output, kind)
        };

        let names = written.circles.iter().map(|circle| &circle.name.text);
        let diameters = circles().map(|circle| self.input(Kind::Length, 2.0 * circle.radius.value));
        let materials = value
            .materials
            .iter()
            .map(|material| self.material_name(material.as_deref()));

        Table::default()
            .words("bolts", names)
            .numbers("count", circles().map(|circle| circle.count.to_string()))
            .numbers("d", circles().map(|circle| self.shank(&circle.bolt)))
            .numbers("circle", diameters)
            .words("material", materials)
            .numbers("force on each", results(Output::Force, Kind::Force))
            .numbers("stress", results(Output::Stress, Kind::Stress))
    }

    /// A fastener's diameter, and its number of shear planes if it has several.
    pub(super) fn shank(self, fastener: &Fastener) -> String {
        let diameter = self.input(Kind::Length, fastener.diameter.value);
        if fastener.shear_planes > 1 {
            format!("{diameter}, {} planes", fastener.shear_planes)
        } else {
            diameter
        }
    }
}
