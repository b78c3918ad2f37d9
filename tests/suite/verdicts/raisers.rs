//! Stress raisers are checked on each side, under all their loads.
