//! The finite elements, against closed forms, bounds and invariants.

mod raisers;
mod sections;
