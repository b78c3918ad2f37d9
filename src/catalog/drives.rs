//! Entries for gears and belts.

use super::{Answer, Entry, Key, Output, Property, Range, Rule, Takes, answer, entry, property};
use crate::units::Kind;

const WHEEL_SIZES: &[Property] = &[
    property(
        Key::Radii,
        Takes::Pair(Kind::Length, Range::Positive),
        "The two pitch radii.",
    ),
    property(
        Key::Diameters,
        Takes::Pair(Kind::Length, Range::Positive),
        "The two pitch diameters.",
    ),
    property(
        Key::Teeth,
        Takes::Pair(Kind::Number, Range::Count),
        "The two numbers of teeth.",
    ),
];
const ONE_SIZE: &[Rule] = &[Rule::OneOf(&[Key::Radii, Key::Diameters, Key::Teeth])];
const DRIVE_RESULTS: &[Answer] = &[
    answer(
        Output::Force,
        Kind::Force,
        "The tangential force; of a belt, the difference of its tensions.",
    ),
    answer(
        Output::Ratio,
        Kind::Number,
        "The second wheel's size over the first's.",
    ),
];

pub(super) static GEARS: Entry = Entry {
    properties: WHEEL_SIZES,
    rules: ONE_SIZE,
    results: DRIVE_RESULTS,
    ..entry("gears", "Two gears in mesh, which turn in opposite senses.")
};

pub(super) static BELT: Entry = Entry {
    properties: WHEEL_SIZES,
    rules: ONE_SIZE,
    results: DRIVE_RESULTS,
    ..entry(
        "belt",
        "Two pulleys or sprockets, which turn in the same sense.",
    )
};
