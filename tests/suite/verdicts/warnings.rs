//! Inputs that are probably mistakes draw a warning.
