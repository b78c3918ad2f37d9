//! The report of the elastic analysis: each shaft's torques, stresses and rotations, and their
//! working. A plastic analysis reports its state at full load in the same way, and adds to it.

mod details;
mod raisers;
mod tables;
pub(super) mod working;

use super::shafts::Solved;
use crate::mechanics::model::ConnectionKind;
use crate::mechanics::{ConnectionId, Load, StationId};

/// What both the tables and the working ask of a train.
impl<'a> Solved<'a> {
    /// The connections that are gears or belts, and not couplings.
    fn drives(self) -> Vec<ConnectionId> {
        let model = self.model();
        let is_drive = |id: &ConnectionId| match model.connection(*id).kind {
            ConnectionKind::Gears | ConnectionKind::Belt => true,
            ConnectionKind::Coupling(_) => false,
        };
        (0..model.connections().len())
            .map(ConnectionId)
            .filter(is_drive)
            .collect()
    }

    /// Whether a station's rotation is known, and is not zero.
    fn turns(self, station: StationId) -> bool {
        let rotation = self.solution.rotation(station);
        rotation.is_ok_and(|angle| angle.value != 0.0)
    }

    /// The name of the station or the segment on which a load acts.
    fn load_place(self, load: usize) -> &'a str {
        let place = self.written.loads[load].place;
        match self.solution.loads()[load] {
            Load::Distributed(..) | Load::BalanceAlong(_) => {
                &self.written.segments[place].name.text
            }
            Load::Torque(..) | Load::Power(..) | Load::Rotation(..) | Load::Balance(_) => {
                self.station_name(StationId(place))
            }
        }
    }
}
