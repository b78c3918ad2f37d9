//! Sections, couplings, joints and springs, against closed forms and statics.

mod couplings;
mod joints;
mod sections;
mod springs;
