//! What the language's words mean: what each statement stands for, and each part's properties and
//! results, with their dimensions and a line of help.
//!
//! The checker, suggestions, completion, hover, JSON and the reference page all read it.

mod couplings;
mod drives;
mod functions;
mod joints;
mod materials;
mod parts;
mod sections;
mod shafts;
mod springs;
mod statements;
mod stations;
mod synonyms;
mod words;

pub(crate) use functions::Function;
pub(crate) use parts::Part;
pub(crate) use statements::{
    AtStation, Declaration, InSection, InShaft, LoadType, Meaning, Question, Setting, StationRole,
    WaitsFor,
};
pub(crate) use words::{Key, Output};

use crate::units::Kind;

/// All that the language knows of one kind of part.
#[derive(Debug)]
pub(crate) struct Entry {
    pub name: &'static str,
    pub help: &'static str,
    /// It is a section that is written like a function, as in `solid(d = 40 mm)`.
    is_shape: bool,
    /// It is solved by finite elements, unless it is given a K.
    pub is_meshed: bool,
    pub properties: &'static [Property],
    pub rules: &'static [Rule],
    pub results: &'static [Answer],
}

/// An entry with no properties and no results, for the others to start from.
const fn entry(name: &'static str, help: &'static str) -> Entry {
    Entry {
        name,
        help,
        is_shape: false,
        is_meshed: false,
        properties: &[],
        rules: &[],
        results: &[],
    }
}

/// Something that a part may be given, as in `length = 2 m`.
#[derive(Debug)]
pub(crate) struct Property {
    pub key: Key,
    pub takes: Takes,
    pub help: &'static str,
}

const fn property(key: Key, takes: Takes, help: &'static str) -> Property {
    Property { key, takes, help }
}

/// A property that takes a quantity above zero.
const fn positive(key: Key, kind: Kind, help: &'static str) -> Property {
    property(key, Takes::Quantity(kind, Range::Positive), help)
}

/// A property that takes a length above zero.
const fn size(key: Key, help: &'static str) -> Property {
    positive(key, Kind::Length, help)
}

/// The sort of value that a property takes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Takes {
    Quantity(Kind, Range),
    /// Two quantities in parentheses.
    Pair(Kind, Range),
    /// A list, nested this deep, of groups that follow the pattern.
    Lists(usize, &'static Pattern),
    Section,
    Material,
    Spring,
    /// The names of one or two of the section's cells.
    Cells,
    /// One of these words.
    Word(&'static [&'static str]),
}

/// What each group in a list holds.
#[derive(Debug, PartialEq)]
pub(crate) struct Pattern {
    pub kinds: &'static [Kind],
    /// How many must be given; the rest may be left off.
    pub least: usize,
    pub range: Range,
    /// What a group holds, in words, such as "(x, y)".
    pub sketch: &'static str,
    /// A whole value, for an error to show.
    pub example: &'static str,
}

/// The values that a quantity may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Range {
    Any,
    Positive,
    NotNegative,
    /// A whole number above zero.
    Count,
}

/// Which properties go together.
#[derive(Debug)]
pub(crate) enum Rule {
    /// Each of these must be given.
    All(&'static [Key]),
    /// Exactly one of these must be given.
    OneOf(&'static [Key]),
    AtMostOne(&'static [Key]),
    /// The first may be given only with the second.
    Needs(Key, Key),
}

/// A result that a part gives, as in `AB.stress`.
#[derive(Debug)]
pub(crate) struct Answer {
    pub output: Output,
    pub kind: Kind,
    pub form: Form,
    pub help: &'static str,
}

/// Whether a result is one quantity, several, or a function of a length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Single,
    List,
    Point,
    /// Takes one length, which has this name.
    At(&'static str),
}

impl Answer {
    /// As it is asked for: `stress`, `stress_at(radius)`.
    pub fn signature(&self) -> String {
        if let Form::At(name) = self.form {
            format!("{}({name})", self.output.word())
        } else {
            self.output.word().to_owned()
        }
    }
}

/// A result that is one quantity.
const fn answer(output: Output, kind: Kind, help: &'static str) -> Answer {
    answer_as(Form::Single, output, kind, help)
}

const fn answer_as(form: Form, output: Output, kind: Kind, help: &'static str) -> Answer {
    Answer {
        output,
        kind,
        form,
        help,
    }
}
