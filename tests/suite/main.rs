//! Tests of the real command and the public library.
//!
//! They share one binary, which keeps linking quick.

mod command;
mod design;
mod docs;
mod editor;
mod harness;
mod inputs;
mod language;
mod layers;
mod library;
mod limits;
mod networks;
mod outlines;
mod parts;
mod plastic;
mod prompt;
mod random_train;
mod records;
mod released;
mod reports;
mod shafts;
mod snapshots;
mod verdicts;
