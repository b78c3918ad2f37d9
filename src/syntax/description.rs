//! The terms in which the table of keywords describes a statement.

use super::{Keyword, Rule};

/// How one kind of statement is written.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Description {
    /// Where it may stand. The prompt puts it in the first.
    pub homes: &'static [Home],
    pub head: HeadForm,
    pub holds: Holds,
    pub naming: Naming,
    pub identity: Identity,
    /// Some part has a property of the same name, as in `material = steel`.
    pub is_also_property: bool,
    pub example: &'static str,
}

/// The keyword of the block that a statement stands in, or nothing at the top level.
pub(crate) type Home = Option<Keyword>;

pub(crate) const TOP_LEVEL: Home = None;
pub(crate) const IN_SHAFT: Home = Some(Keyword::Shaft);
pub(super) const IN_SECTION: Home = Some(Keyword::Section);
pub(super) const IN_COUPLING: Home = Some(Keyword::Coupling);
pub(crate) const IN_JOINT: Home = Some(Keyword::Joint);

/// What follows the keyword. `grammar/heads.pest` has a rule and an example for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum HeadForm {
    Text,
    Use,
    Binding,
    Show,
    Require,
    Expect,
    Find,
    Solve,
    Table,
    /// The keyword alone.
    Bare,
    Name,
    Segment,
    Link,
    NameOrLink,
    Spring,
    Support,
    Load,
}

impl HeadForm {
    pub(super) fn rule(self) -> Rule {
        match self {
            Self::Text => Rule::text_head,
            Self::Use => Rule::use_head,
            Self::Binding => Rule::binding_head,
            Self::Show => Rule::show_head,
            Self::Require => Rule::require_head,
            Self::Expect => Rule::expect_head,
            Self::Find => Rule::find_head,
            Self::Solve => Rule::solve_head,
            Self::Table => Rule::table_head,
            Self::Bare => Rule::bare_head,
            Self::Name => Rule::name_head,
            Self::Segment => Rule::segment_head,
            Self::Link => Rule::link_head,
            Self::NameOrLink => Rule::name_or_link_head,
            Self::Spring => Rule::spring_head,
            Self::Support => Rule::support_head,
            Self::Load => Rule::load_head,
        }
    }

    /// Whether a head of this form that cannot be read may have been meant to declare a name.
    pub(super) fn may_declare(self) -> bool {
        match self {
            Self::Text
            | Self::Show
            | Self::Require
            | Self::Expect
            | Self::Table
            | Self::Support
            | Self::Load => false,
            Self::Use
            | Self::Binding
            | Self::Find
            | Self::Solve
            | Self::Bare
            | Self::Name
            | Self::Segment
            | Self::Link
            | Self::NameOrLink
            | Self::Spring => true,
        }
    }
}

/// What a statement's block holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Holds {
    /// It takes no block.
    Nothing,
    Properties,
    /// Statements as well as properties.
    Statements,
    /// The same, but the names that those statements declare belong to this block alone.
    LocalStatements,
}

/// What the name after the keyword does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Naming {
    /// The head declares nothing, and has names only as an expression has them.
    Nothing,
    /// The name is new. The names in `A to B` refer to things declared elsewhere.
    Declares,
    /// The name is new, and `A to B` declares its ends too. With no name of its own it is `AB`.
    DeclaresWithEnds,
    RefersToStation,
    /// It is one of these fixed words, and not a name of the user's.
    Chooses(&'static [&'static str]),
}

/// What makes two statements versions of the same one, so that `diff` pairs them and the prompt
/// replaces the first with the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Identity {
    /// The keyword alone, since a file or a block has only one such statement.
    Keyword,
    /// What it declares: `shaft main`.
    Name,
    /// The same, but it is known by that name without its keyword: `d`.
    NameAlone,
    /// What it is about: `support A`, `torque at B`, `show AB.stress`.
    Subject,
    /// All the words of its head.
    WholeHead,
    /// Nothing does: each one that is typed is another.
    AlwaysNew,
}

// The families of statement. An entry in the table starts from one, and states where it differs.

/// A line at the top level that a file has once.
pub(super) const fn setting(head: HeadForm, example: &'static str) -> Description {
    Description {
        homes: &[TOP_LEVEL],
        head,
        holds: Holds::Nothing,
        naming: Naming::Nothing,
        identity: Identity::Keyword,
        is_also_property: false,
        example,
    }
}

/// A line at the top level that asks about a value.
pub(super) const fn question(head: HeadForm, example: &'static str) -> Description {
    Description {
        identity: Identity::Subject,
        ..setting(head, example)
    }
}

/// Something at the top level with a new name and a block of properties.
pub(super) const fn declaration(head: HeadForm, example: &'static str) -> Description {
    Description {
        holds: Holds::Properties,
        naming: Naming::Declares,
        identity: Identity::Name,
        ..setting(head, example)
    }
}

/// An amount, and the place where it acts.
pub(super) const fn load(homes: &'static [Home], example: &'static str) -> Description {
    Description {
        homes,
        identity: Identity::Subject,
        ..setting(HeadForm::Load, example)
    }
}

/// A part in a shaft, with the name of its station and a block of properties.
pub(super) const fn at_station(example: &'static str) -> Description {
    Description {
        homes: &[IN_SHAFT],
        naming: Naming::RefersToStation,
        identity: Identity::Subject,
        ..declaration(HeadForm::Name, example)
    }
}
