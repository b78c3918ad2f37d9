//! Yielding, against closed forms and the laws that any solution must obey.

mod bars;
mod networks;
mod not_given;
