//! Builds the parts that stand at a shaft's stations: supports and stress raisers.

use super::Scope;
use super::unavailable::not_evaluated;
use crate::catalog::{Key, Part, StationRole};
use crate::check::{Properties, StationPart};
use crate::diagnostic::{Code, Diagnostic};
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
        let factor = given.quantity(Key::K);

        let raiser = match (given.quantity(Key::Radius), factor) {
            (None, None) => return self.fail(needs_factor_or_radius(properties)),
            // With no sizes, any raiser is a notch, whatever its shape.
            (None, Some(factor)) => Raiser::notch(factor),
            (Some(radius), _) if properties.part == Part::Fillet => Raiser::fillet(radius, factor),
            (Some(radius), _) if properties.part == Part::Groove => {
                Raiser::groove(given.quantity(Key::Depth)?, radius, factor)
            }
            (Some(_), _) => return self.fail_unevaluated(properties),
        };
        let raiser = self.part_or_report(raiser, |_| properties.span_of(&[Key::K]));

        // Both are read before giving up, so that each can report its own fault.
        let [bending, axial] = [Key::KBending, Key::KAxial].map(|key| {
            let factor = given.quantity(key).map(Raiser::valid_factor).transpose();
            self.part_or_report(factor, |_| properties.span_of(&[key]))
        });

        let mut raiser = raiser?;
        raiser.bending_factor = bending?;
        raiser.axial_factor = axial?;
        Some(raiser)
    }

    /// Refuses a part that its role's function does not know, so that it is not taken for another.
    fn fail_unevaluated<T>(&mut self, properties: &Properties) -> Option<T> {
        let subject = format!("this {}", properties.part.name());
        self.fail(not_evaluated(&subject, properties.span))
    }
}

fn needs_factor_or_radius(properties: &Properties) -> Diagnostic {
    let message = format!("`{}` needs `K` or `radius`", properties.part.name());
    Diagnostic::new(Code::MissingProperty, properties.span, message)
        .here("neither is given")
        .help("give the factor in torsion as `K`, or the `radius` from which it is computed")
}
