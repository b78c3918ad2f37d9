//! The session's text. An entry goes into the block where it belongs, in place of any earlier
//! version of itself.

use super::losses::{Effect, Fate};
use super::parsed::Parsed;
use crate::catalog::{LoadType, Meaning, Part, StationRole};
use crate::source::Source;
use crate::syntax::{
    self, Home, IN_JOINT, IN_SHAFT, Identity, Item, Keyword, Preposition, Statement, TOP_LEVEL,
    Variations,
};

/// The session's text as entries change it.
#[derive(Clone, Default)]
pub(super) struct Draft {
    pub text: String,
    /// The name of the shaft, coupling, joint or section last worked on.
    current_block: Option<String>,
}

/// One statement of an entry.
struct Typed<'a> {
    item: &'a Item,
    source: &'a Source,
    /// Its text, with the comments above it and after it.
    text: String,
    ends_in_comment: bool,
    /// How the design's names vary, which decides what a check is about.
    names: &'a Variations,
}

impl Draft {
    pub fn new(text: String) -> Self {
        Self {
            text,
            current_block: None,
        }
    }

    /// Ends the last line, if it is not ended.
    pub fn end_line(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with('\n') {
            self.text.push('\n');
        }
    }

    fn append(&mut self, lines: &str) {
        self.text += lines.trim_matches(' ');
        self.end_line();
    }

    /// Places each statement of an entry, with its comments. Gives what that did to earlier ones.
    pub fn apply(&mut self, entry: &Parsed, names: &Variations) -> Vec<Effect> {
        let mut effects = Vec::new();
        let mut previous_end = 0;

        for item in entry.items() {
            let comment = entry.trailing_comment(item);
            let text = entry.text()[previous_end..comment.end].trim_start_matches('\n');
            let typed = Typed {
                item,
                source: entry.source(),
                text: text.to_owned(),
                ends_in_comment: !comment.is_empty(),
                names,
            };

            effects.extend(self.place(&typed));
            previous_end = comment.end;
        }

        let closing_comments = entry.text()[previous_end..].trim();
        self.append(closing_comments);
        effects
    }

    /// Adds a statement, or replaces its earlier versions.
    fn place(&mut self, typed: &Typed) -> Vec<Effect> {
        let item = typed.item;
        let home = home_of(item);

        let mut design = Parsed::new(&self.text);
        if home == IN_SHAFT && !design.items().iter().any(|other| other.keyword == home) {
            self.append("\nshaft main {}");
            design = Parsed::new(&self.text);
        }

        let owner = home.and_then(|home| self.owner(&design, item, home));
        if let Some(owner) = owner {
            self.work_on(owner);
        } else if is_container(item) {
            self.work_on(item);
        }

        let within = owner.map(|owner| owner.key(design.source()));
        let siblings = owner.map_or(design.items(), Item::children);
        let earlier_versions: Vec<_> = siblings
            .iter()
            .filter(|old| is_same(old, design.source(), typed))
            .collect();
        let mut effects = overlapping_checks(&design, siblings, typed);

        let Some((first, others)) = earlier_versions.split_first() else {
            self.add(&design, owner, typed);
            return effects;
        };

        // A bare `shaft main` only chooses the shaft that later lines go into.
        let is_bare = item.block.is_none() && item.ends().is_none();
        if is_container(item) && is_bare && first.keyword == item.keyword {
            return effects;
        }

        self.replace(&design, first, others, typed);
        for old in earlier_versions {
            effects.push(Effect {
                fate: Fate::Replaced,
                head: design.head(old),
                within: within.clone(),
            });
            effects.extend(left_out(&design, old, item, typed));
        }
        effects
    }

    fn work_on(&mut self, block: &Item) {
        if let Some(name) = block.name() {
            self.current_block = Some(name.text.to_string());
        }
    }

    /// Adds a statement at the end of its owner's block, or of the whole text.
    fn add(&mut self, design: &Parsed, owner: Option<&Item>, typed: &Typed) {
        if let Some(owner) = owner {
            self.text = design.with_line_in_block(owner, &typed.text);
        } else if is_container(typed.item) {
            self.append(&format!("\n{}\n\n", typed.text));
        } else {
            self.append(&typed.text);
        }
    }

    /// Puts a statement in place of `first`, and removes `others`, which all lie after that.
    fn replace(&mut self, design: &Parsed, first: &Item, others: &[&Item], typed: &Typed) {
        // The old comment stays, unless there is a new one.
        let end = if typed.ends_in_comment {
            design.trailing_comment(first).end
        } else {
            first.whole_span().end as usize
        };

        let text = design.without(others);
        let before = &text[..first.span.start as usize];
        let after = &text[end..];

        // A new comment must not swallow what follows on the same line.
        let needs_line_break = typed.ends_in_comment && !after.starts_with('\n');
        let line_break = if needs_line_break { "\n" } else { "" };
        self.text = format!("{before}{}{line_break}{after}", typed.text);
    }

    /// The block of the kind `home` that a statement goes into: a shaft that has something which
    /// the statement names, or else the block last worked on, or else the last one written.
    fn owner<'a>(&self, design: &'a Parsed, item: &Item, home: Keyword) -> Option<&'a Item> {
        let blocks: Vec<_> = design
            .items()
            .iter()
            .filter(|block| block.keyword == Some(home))
            .collect();

        if home == Keyword::Shaft {
            let names = names_in_head(item);
            if let Some(shaft) = blocks.iter().find(|shaft| has_any(shaft, &names)) {
                return Some(shaft);
            }
        }

        let current = blocks.iter().find(|block| self.is_current(block));
        current.or(blocks.last()).copied()
    }

    fn is_current(&self, block: &Item) -> bool {
        block
            .name()
            .is_some_and(|name| self.current_block.as_deref() == Some(name.text.as_str()))
    }

    /// Carries out `AB.length = 2 m`. Gives what it replaces, or nothing if there is no such part.
    pub fn set_property(&mut self, part: &str, assignment: &str) -> Option<Vec<Effect>> {
        let design = Parsed::new(&self.text);
        let owner = *design.named(part).first()?;
        if matches!(owner.statement, Statement::Binding { .. }) {
            return None;
        }

        let property = syntax::leading_word(assignment);
        let Some(old) = owner.children().iter().find(|child| sets(child, property)) else {
            self.text = design.with_line_in_block(owner, assignment);
            return Some(Vec::new());
        };

        // A comment must not swallow what follows on the same line.
        let line_break = if assignment.contains('#') { "\n" } else { "" };
        self.text = design.spliced(old.span.range(), &format!("{assignment}{line_break}"));
        Some(vec![Effect {
            fate: Fate::Replaced,
            head: design.head(old),
            within: Some(owner.key(design.source())),
        }])
    }
}

/// What an old statement's block held that its new version's does not, at any depth.
fn left_out(design: &Parsed, old: &Item, new: &Item, typed: &Typed) -> Vec<Effect> {
    let mut unmatched: Vec<_> = new.children().iter().collect();

    let mut effects = Vec::new();
    for child in old.children() {
        let key = child.key(design.source());
        match unmatched
            .iter()
            .position(|other| other.key(typed.source) == key)
        {
            Some(index) => effects.extend(left_out(design, child, unmatched.remove(index), typed)),
            None => effects.push(Effect {
                fate: Fate::Dropped,
                head: design.head(child),
                within: Some(old.key(design.source())),
            }),
        }
    }
    effects
}

/// The earlier checks that bound something which a new one does, but that also bound more.
fn overlapping_checks(design: &Parsed, siblings: &[Item], typed: &Typed) -> Vec<Effect> {
    let new_subjects = typed.item.checked_subjects(typed.source, typed.names);

    let mut effects = Vec::new();
    for old in siblings {
        let old_subjects = old.checked_subjects(design.source(), typed.names);
        let overlaps = old_subjects
            .iter()
            .any(|subject| new_subjects.contains(subject));
        if overlaps && !is_same(old, design.source(), typed) {
            effects.push(Effect {
                fate: Fate::Kept,
                head: design.head(old),
                within: None,
            });
        }
    }
    effects
}

/// Whether a statement's block holds statements, and not only properties.
fn is_container(item: &Item) -> bool {
    item.keyword.is_some_and(Keyword::holds_statements)
}

/// Whether an item gives a value to the named property.
fn sets(item: &Item, property: &str) -> bool {
    matches!(&item.statement, Statement::Property { name, .. } if name.text == property)
}

/// The stations and parts that a statement's head names.
fn names_in_head(item: &Item) -> Vec<&str> {
    let ends = item.ends().into_iter().flatten();
    let mut names: Vec<_> = ends
        .chain(item.name())
        .map(|name| name.text.as_str())
        .collect();

    if let Statement::Load(load) = &item.statement
        && let Some(place) = &load.place
        && let Some(target) = place.target.as_name()
    {
        names.push(target);
    }
    names
}

/// Whether a shaft has a station or a part with one of these names.
fn has_any(shaft: &Item, names: &[&str]) -> bool {
    shaft.children().iter().any(|child| {
        let mut stations = child.ends().into_iter().flatten();
        let declared = child.declared_names();
        stations.any(|station| names.contains(&station.text.as_str()))
            || declared.iter().any(|name| names.contains(&name.as_str()))
    })
}

/// The kind of block in which a statement typed alone belongs.
fn home_of(item: &Item) -> Home {
    if let Statement::Property { name, .. } = &item.statement {
        let is_a_shafts = Part::Shaft.property(&name.text).is_some();
        return if is_a_shafts { IN_SHAFT } else { TOP_LEVEL };
    }

    // A joint's loads have the same keywords as others, and are known by their places.
    if let (Some(Meaning::Load(load_type)), Statement::Load(load)) =
        (item.meaning(), &item.statement)
    {
        let is_on_a_joint = match load_type {
            LoadType::Force => load.preposition() == Some(Preposition::At),
            LoadType::Torque => load.place.is_none(),
            LoadType::Power | LoadType::Rotation => false,
        };
        if is_on_a_joint {
            return IN_JOINT;
        }
    }
    item.keyword?.homes()[0]
}

/// Whether a new statement takes the place of an old one.
fn is_same(old: &Item, old_source: &Source, typed: &Typed) -> bool {
    let new = typed.item;
    let new_names = new.declared_names();
    if !new_names.is_empty() {
        return old
            .declared_names()
            .iter()
            .any(|name| new_names.contains(name));
    }

    // A groove replaces a fillet at its station, since the station cannot have both.
    if sole_role(new).is_some() && sole_role(new) == sole_role(old) {
        return old.name().map(|name| &name.text) == new.name().map(|name| &name.text);
    }

    // A check goes only when the new one restates all that it was about.
    let old_subjects = old.checked_subjects(old_source, typed.names);
    if !old_subjects.is_empty() {
        let new_subjects = new.checked_subjects(typed.source, typed.names);
        return old.keyword == new.keyword
            && old_subjects
                .iter()
                .all(|subject| new_subjects.contains(subject));
    }

    let identity = new.keyword.map(|keyword| keyword.description().identity);
    identity != Some(Identity::AlwaysNew)
        && old.keyword == new.keyword
        && old.key(old_source) == new.key(typed.source)
}

/// The role of a part at a station, if a station may have only one part in that role.
fn sole_role(item: &Item) -> Option<StationRole> {
    let role = item.meaning()?.station_role()?;
    role.only_one().is_some().then_some(role)
}
