//! The name by which `members` knows a coupling or a joint.

pub(super) use super::couplings::CouplingOrJoint as Fitting;
