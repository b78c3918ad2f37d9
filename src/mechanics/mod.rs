//! The mechanics of torsion, in `uom` quantities. It knows nothing of text, and can be used alone.
//!
//! ```
//! use torsion::mechanics::{Load, Material, Section, Segment, Support, Train};
//! use torsion::uom::si::f64::{Angle, Length, Pressure, Torque};
//! use torsion::uom::si::{angle::degree, length::millimeter, pressure, torque::newton_meter};
//!
//! let mm = Length::new::<millimeter>;
//! let steel = Material::new().with_shear_modulus(Pressure::new::<pressure::gigapascal>(90.0))?;
//!
//! let mut train = Train::new();
//! let shaft = train.add_shaft();
//! let (a, b) = (train.add_station(shaft), train.add_station(shaft));
//! let bar = Segment::new(Section::solid(mm(50.0))?).with_length(mm(700.0))?.with_material(steel);
//! let ab = train.add_segment(a, b, bar);
//! train.add_support(a, Support::fixed());
//! train.add_load(Load::Torque(b, Torque::new::<newton_meter>(1200.0)));
//!
//! let solution = train.solve()?;
//! let stress: Pressure = solution.segment(ab).stress()?;
//! let rotation: Angle = solution.rotation(b)?;
//! assert!((stress.get::<pressure::megapascal>() - 48.892).abs() < 1e-3);
//! assert!((rotation.get::<degree>() - 0.8715).abs() < 1e-4);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// A train is a `model` and its `loads`. Each analysis (`elastic`, `plastic`) reads both and changes
// neither. `train` and `solution` are the public face above them, and `network` is the solver
// below.

mod curve;
pub(crate) mod elastic;
pub(crate) mod elements;
mod error;
pub(crate) mod fasteners;
pub(crate) mod geometry;
pub(crate) mod loads;
mod material;
pub(crate) mod model;
mod network;
pub(crate) mod plastic;
mod quantity;
pub(crate) mod section;
pub(crate) mod shoulder;
pub(crate) mod solution;
pub(crate) mod spring;
mod train;

pub use error::{Invalid, Missing, OutlinePart};
pub use fasteners::{BoltCircle, Fastener, Flange, Joint};
pub use loads::Load;
pub use material::Material;
pub use model::{
    Connection, ConnectionId, Segment, SegmentId, ShaftId, StationId, Support, TrainError,
};
pub(crate) use quantity::si;
pub use quantity::{
    Rigidity, ShearFlow, SpringRate, TorqueIntensity, TorsionConstant, TorsionalStiffness,
};
pub use section::{Corner, Flanged, Hole, Section, Wall};
pub(crate) use solution::Extreme;
pub use solution::{SegmentResults, Solution};
pub use spring::{Coil, Correction, Spring, SpringResults};
pub use train::Train;
