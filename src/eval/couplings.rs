//! Builds a flanged coupling, and finds the torque that it carries.

use super::{CouplingValue, MaterialValue, Scope, Value};
use crate::catalog::Key;
use crate::check::{self, InTrain, Properties};
use crate::mechanics::{BoltCircle, ConnectionId, Flange, Invalid, Missing};
use std::sync::Arc;
use uom::si::f64::Torque;

/// One `bolts` line.
struct Bolts {
    circle: BoltCircle,
    material: Option<Arc<MaterialValue>>,
}

impl Scope<'_> {
    pub(super) fn coupling(&mut self, written: &check::Coupling) -> Option<Value> {
        let given = self.read(&written.properties);
        let lines = self.build_all(&written.circles, |scope, line| {
            scope.bolts(&line.properties)
        })?;

        let (circles, materials): (Vec<_>, Vec<_>) = lines
            .into_iter()
            .map(|bolts| (bolts.circle, bolts.material))
            .unzip();
        let flange = if circles.is_empty() {
            None
        } else {
            Some(self.flange(written, circles)?)
        };

        let torque = match written.joins {
            Some(connection) => Some(self.torque_through(connection)?),
            None => given?.quantity(Key::Torque).map(Ok),
        };
        Some(Value::Coupling(Arc::new(CouplingValue {
            flange,
            torque,
            materials,
        })))
    }

    fn bolts(&mut self, properties: &Properties) -> Option<Bolts> {
        let given = self.read(properties)?;
        let bolt = self.fastener(&given, properties.span)?;
        let circle = BoltCircle::new(
            given.count(Key::Count)?,
            given.diameter(Key::Circle, Key::CircleRadius)?,
            bolt,
        );
        Some(Bolts {
            circle: self.part_or_report(circle, |_| properties.span)?,
            material: given.material_value(),
        })
    }

    fn flange(&mut self, written: &check::Coupling, circles: Vec<BoltCircle>) -> Option<Flange> {
        let invalid = match Flange::new(circles) {
            Ok(flange) => return Some(flange),
            Err(invalid) => invalid,
        };

        let circle_span = |circle: usize| written.circles[circle].properties.span;
        let error = if let Invalid::CirclesOverlap(first, second) = invalid {
            self.explain_invalid(&invalid, circle_span(second))
                .also(circle_span(first), "and these")
        } else if let Invalid::FastenerModulus(circle) = invalid {
            self.explain_invalid(&invalid, circle_span(circle))
        } else {
            self.explain_invalid(&invalid, written.properties.span)
        };
        self.fail(error)
    }

    /// The torque in a coupling between two shafts, or nothing if their train is broken.
    fn torque_through(&self, connection: InTrain) -> Option<Result<Torque, Missing>> {
        let solution = &self.values[connection.train.0].as_train()?.solution;
        let torques = solution.connection_torques(ConnectionId(connection.index));
        Some(torques.map(|[on_first, _]| on_first))
    }
}
