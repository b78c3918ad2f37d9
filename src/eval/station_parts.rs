//! Builds the parts that stand at a shaft's stations: supports and stress raisers.

use super::Scope;
use super::unavailable::not_evaluated;
use crate::catalog::{Key, Part, StationRole};
use crate::check::{Properties, StationPart};
use crate::mechanics::model::{AtStation, Parts, Raiser};
use crate::mechanics::{StationId, Support};

impl Scope<'_> {
    /// Builds a part and adds it to the model's list for its role. Gives nothing after a fault.
    pub(super) fn add_station_part(
        &mut self,
        role: StationRole,
        written: &StationPart,
        parts: &mut Parts,
    ) -> Option<()> {
        let station = StationId(written.station);
        match role {
            StationRole::Support => {
                let part = self.support(&written.properties)?;
                parts.supports.push(AtStation { station, part });
            }
            StationRole::Raiser => {
                let part = self.raiser(&written.properties)?;
                parts.raisers.push(AtStation { station, part });
            }
        }
        Some(())
    }

    fn support(&mut self, properties: &Properties) -> Option<Support> {
        let given = self.read(properties)?;

        let support = if properties.part == Part::Fixed {
            Ok(Support::fixed())
        } else if properties.part != Part::Elastic {
            return self.fail_unevaluated(properties);
        } else if let Some(springs) = given.springs() {
            Support::on_spring(springs.spring.clone(), given.quantity(Key::Arm)?)
        } else {
            Support::elastic(given.quantity(Key::Stiffness)?)
        };

        let slack = given.quantity(Key::Slack).unwrap_or_default();
        let rotation = given.quantity(Key::Rotation).unwrap_or_default();
        let support = support.and_then(|support| support.with_slack(slack));
        let support = self.part_or_report(support, |_| properties.span)?;
        Some(support.with_rotation(rotation))
    }

    fn raiser(&mut self, properties: &Properties) -> Option<Raiser> {
        let given = self.read(properties)?;

        // With its K given, any raiser is a notch, whatever its shape.
        let raiser = if let Some(factor) = given.quantity(Key::K) {
            Raiser::notch(factor)
        } else if properties.part == Part::Fillet {
            Raiser::fillet(given.quantity(Key::Radius)?)
        } else if properties.part == Part::Groove {
            Raiser::groove(given.quantity(Key::Depth)?, given.quantity(Key::Radius)?)
        } else {
            return self.fail_unevaluated(properties);
        };
        self.part_or_report(raiser, |_| properties.span_of(&[Key::K]))
    }

    /// Refuses a part that its role's function does not know, so that it is not taken for another.
    fn fail_unevaluated<T>(&mut self, properties: &Properties) -> Option<T> {
        let subject = format!("this {}", properties.part.name());
        self.fail(not_evaluated(&subject, properties.span))
    }
}
