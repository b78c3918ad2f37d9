//! The working of the results that are asked of a whole shaft, and of the forces in its drives.

use super::members::{Member, MemberEnd};
use crate::catalog::Output;
use crate::check;
use crate::eval::Asked;
use crate::mechanics::{ConnectionId, Missing, SegmentResults, ShaftId};
use crate::report::formula::{Call, Formula};
use crate::report::shafts::Solved;
use crate::report::steps::{ENOUGH_TERMS, Sheet};
use crate::units::Kind;

impl Sheet<'_> {
    pub(super) fn whole_shafts(&mut self, train: Solved) {
        let connection_count = train.model().connections().len();
        self.caption(if connection_count == 0 {
            "The whole shaft"
        } else {
            "Whole shafts, and what joins them"
        });

        for shaft in 0..train.written.shafts.len() {
            for asked in self.page.asked(train.node, check::Member::Shaft(shaft)) {
                self.asked_of_shaft(train, ShaftId(shaft), asked);
            }
        }
        for connection in 0..connection_count {
            self.tangential_force(train, ConnectionId(connection));
        }
    }

    fn asked_of_shaft(&mut self, train: Solved, shaft: ShaftId, asked: &Asked) {
        let (symbol, formula) = match asked.answer.output {
            Output::Stress => ("τ", Some(self.shaft_stress(train, shaft))),
            Output::Twist => ("θ", self.shaft_twist(train, shaft)),
            Output::Mass => ("m", Some(self.shaft_mass(train, shaft))),
            Output::Energy => ("U", Some(self.shaft_energy(train, shaft))),
            // These are not results of a shaft, or need no working.
            Output::Area
            | Output::Force
            | Output::Rigidity
            | Output::J
            | Output::K
            | Output::KAxial
            | Output::KBending
            | Output::Length
            | Output::Load
            | Output::MaxShear
            | Output::Power
            | Output::Principal
            | Output::Ratio
            | Output::Reaction
            | Output::Rotation
            | Output::RotationAt
            | Output::SectionModulus
            | Output::Speed
            | Output::Stiffness
            | Output::Strain
            | Output::StressAt
            | Output::Torque
            | Output::TorqueAt
            | Output::TwistRate
            | Output::VonMises
            | Output::Capacity
            | Output::Centre
            | Output::Deflection
            | Output::Factor
            | Output::Forces
            | Output::Index
            | Output::ShearFlow
            | Output::Stresses
            | Output::CoreRadius
            | Output::PermanentRotation
            | Output::PermanentTwist
            | Output::PlasticTorque
            | Output::ResidualStressAt
            | Output::ResidualTorque
            | Output::RuptureModulus
            | Output::UltimateTorque
            | Output::YieldTorque
            | Output::YieldTwist => return,
        };

        let name = &train.written.shafts[shaft.0].name.text;
        let result = self.named(format!("{symbol}_{name}"), asked.answer.kind, asked.value);
        self.attempt_or_state(&result, formula, "from its segments");
    }

    /// The greatest of the stresses in the segments and at the stress raisers.
    fn shaft_stress(&self, train: Solved, shaft: ShaftId) -> Formula {
        let mut stresses = self.of_each_segment(train, shaft, "τ", Kind::Stress, |segment| {
            Ok(segment.stress()?.value)
        });
        for &station in train.model().stations_of(shaft) {
            if let Some(raised) = train.solution.raised(station)
                && let Ok(stress) = raised.stress()
            {
                stresses.push(self.stress(format!("τ_{}", train.station_name(station)), stress));
            }
        }
        Formula::call(Call::Max, stresses)
    }

    fn shaft_twist(&self, train: Solved, shaft: ShaftId) -> Option<Formula> {
        let stations = train.model().stations_of(shaft);
        let first = self.rotation(train, *stations.first()?)?;
        let last = self.rotation(train, *stations.last()?)?;
        Some(last - first)
    }

    fn shaft_mass(&self, train: Solved, shaft: ShaftId) -> Formula {
        let masses = self.of_each_segment(train, shaft, "m", Kind::Mass, |segment| {
            Ok(segment.mass()?.value)
        });
        Formula::sum(masses)
    }

    fn shaft_energy(&self, train: Solved, shaft: ShaftId) -> Formula {
        let energies = self.of_each_segment(train, shaft, "U", Kind::Energy, |segment| {
            Ok(segment.energy()?.value)
        });
        Formula::sum(energies)
    }

    /// A symbol, such as `m_AB`, for each segment of a shaft that has some result.
    fn of_each_segment(
        &self,
        train: Solved,
        shaft: ShaftId,
        letter: &str,
        kind: Kind,
        result: impl Fn(&SegmentResults) -> Result<f64, Missing>,
    ) -> Vec<Formula> {
        let mut symbols = Vec::new();
        for segment in train.solution.segments_of(shaft).take(ENOUGH_TERMS) {
            if let Ok(value) = result(&segment) {
                let name = train.segment_name(&segment);
                symbols.push(self.named(format!("{letter}_{name}"), kind, value));
            }
        }
        symbols
    }

    /// F = T/r, for gears or a belt whose sizes are given.
    fn tangential_force(&mut self, train: Solved, id: ConnectionId) {
        let model = train.model();
        let first_end = MemberEnd::first(Member::Connection(id), model.connection_ends(id).from);

        if let Ok(force) = train.solution.tangential_force(id)
            && let Some(radius) = model.connection(id).first_radius
            && let Some(torque) = self.member_torque(train, first_end)
        {
            let name = &train.written.connections[id.0].name.text;
            let force = self.force(format!("F_{name}"), force);
            self.derive(force, torque.size() / self.length("r_1", radius));
        }
    }
}
