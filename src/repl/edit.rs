//! Puts an entry into the session's text, in place of any earlier version of it, and takes things out.

use crate::catalog::{LoadType, Meaning, Part, StationRole};
use crate::source::{Source, Sources, Span};
use crate::syntax::{
    self, File, Home, IN_JOINT, IN_SHAFT, Identity, Item, Keyword, Preposition, Statement,
    TOP_LEVEL,
};
use std::ops::Range;

/// A text with its tree.
pub(super) struct Parsed {
    sources: Sources,
    pub file: File,
}

impl Parsed {
    pub fn new(text: &str) -> Self {
        let mut sources = Sources::default();
        let file = syntax::parse(sources.add("", text.to_owned()), &mut Vec::new());
        Self { sources, file }
    }

    pub fn source(&self) -> &Source {
        self.sources.holding(Span::default())
    }

    pub fn text(&self) -> &str {
        self.source().text()
    }

    /// The items at the top level and in their blocks, each with the item that holds it.
    fn statements(&self) -> impl Iterator<Item = (Option<&Item>, &Item)> {
        let within = |item| {
            Item::children(item)
                .iter()
                .map(move |child| (Some(item), child))
        };
        self.file
            .items
            .iter()
            .flat_map(move |item| std::iter::once((None, item)).chain(within(item)))
    }

    /// The comment that ends the line on which an item ends, with the space before it.
    fn trailing_comment(&self, item: &Item) -> Range<usize> {
        let end = item.whole_span().end as usize;
        let rest = self.text()[end..].split('\n').next().unwrap_or_default();
        end..end
            + if rest.trim_start().starts_with('#') {
                rest.len()
            } else {
                0
            }
    }

    fn spliced(&self, range: Range<usize>, with: &str) -> String {
        format!(
            "{}{with}{}",
            &self.text()[..range.start],
            &self.text()[range.end..]
        )
    }

    /// Without some items, and without the lines that they leave empty.
    pub fn without(&self, items: &[&Item]) -> String {
        let mut text = self.text().to_owned();
        let mut ranges: Vec<_> = items
            .iter()
            .map(|item| item.span.start as usize..self.trailing_comment(item).end)
            .collect();
        ranges.sort_by_key(|range| std::cmp::Reverse(range.start));
        for Range { start, end } in ranges {
            let line_start = text[..start].trim_end_matches(' ').len();
            let is_alone = text[..line_start].chars().last().is_none_or(|c| c == '\n')
                && text[end..].starts_with('\n');
            text.replace_range(
                if is_alone {
                    line_start..end + 1
                } else {
                    start..end
                },
                "",
            );
        }
        text
    }

    /// The items that some words name: `d`, `AB`, `support A`, `torque at B`, `show AB.stress`.
    pub fn named(&self, words: &str) -> Vec<&Item> {
        let squeeze = |text: &str| text.split_whitespace().collect::<String>();
        let (wanted, source) = (squeeze(words), self.source());
        let by_name: Vec<_> = self
            .statements()
            .filter(|(_, item)| item.declared_names().iter().any(|name| *name == wanted))
            .map(|(_, item)| item)
            .collect();
        if !by_name.is_empty() {
            return by_name[..1].to_vec();
        }
        let is_meant = |owner: Option<&Item>, item: &Item| {
            let key = item.key(source);
            let qualified = owner
                .and_then(Item::name)
                .map(|name| format!("{}.{key}", name.text));
            let short = key.trim_end_matches(['<', '>', '=']).to_owned();
            [
                Some(key),
                Some(short),
                qualified,
                Some(syntax::one_line(source, item)),
            ]
            .into_iter()
            .flatten()
            .any(|form| squeeze(&form) == wanted)
        };
        self.statements()
            .filter(|(owner, item)| is_meant(*owner, item))
            .map(|(_, item)| item)
            .collect()
    }

    /// The statement in which a place lies, at the top level or one block down.
    pub fn holding(&self, span: Span) -> Option<&Item> {
        self.statements()
            .map(|(_, item)| item)
            .filter(|item| item.whole_span().range().contains(&(span.start as usize)))
            .last()
    }
}

/// The session's text as entries change it.
#[derive(Clone, Default)]
pub(super) struct Draft {
    pub text: String,
    /// The shaft, coupling, joint or section last worked on.
    current: Option<String>,
}

/// What became of a statement.
pub(super) struct Placed {
    /// The block that it went into, as "shaft main".
    pub within: Option<String>,
    /// The statement that it took the place of.
    pub replaced: Option<String>,
}

impl Draft {
    pub fn new(text: String) -> Self {
        Self {
            text,
            current: None,
        }
    }

    pub fn append(&mut self, lines: &str) {
        self.text += lines.trim_matches(' ');
        self.text
            .extend((!self.text.is_empty() && !self.text.ends_with('\n')).then_some('\n'));
    }

    /// Places each statement of an entry, with its comments.
    pub fn apply(&mut self, entry: &Parsed) -> Vec<Placed> {
        let mut from = 0;
        let mut placed = Vec::new();
        for item in &entry.file.items {
            let (lead, comment) = (
                entry.text()[from..item.span.start as usize].trim_start_matches('\n'),
                entry.trailing_comment(item),
            );
            let written = format!(
                "{lead}{}",
                &entry.text()[item.span.start as usize..comment.end]
            );
            placed.extend(self.place(entry, item, &written, !comment.is_empty()));
            from = comment.end;
        }
        self.append(entry.text()[from..].trim());
        placed
    }

    fn place(
        &mut self,
        entry: &Parsed,
        item: &Item,
        written: &str,
        has_comment: bool,
    ) -> Option<Placed> {
        let mut session = Parsed::new(&self.text);
        let home = home_of(item);
        if home == IN_SHAFT && !session.file.items.iter().any(|other| other.keyword == home) {
            self.append("\nshaft main {}");
            session = Parsed::new(&self.text);
        }
        let owner = home.and_then(|home| self.owner(&session, item, home));
        let is_container = item.keyword.is_some_and(Keyword::holds_statements);
        if let Some(name) = owner
            .or(Some(item).filter(|_| is_container))
            .and_then(Item::name)
        {
            self.current = Some(name.text.to_string());
        }
        let earlier: Vec<_> = owner
            .map_or(&session.file.items[..], Item::children)
            .iter()
            .filter(|old| is_same(old, session.source(), item, entry.source()))
            .collect();
        let within = owner.map(|owner| owner.key(session.source()));
        let Some((first, others)) = earlier.split_first() else {
            match owner {
                Some(owner) => self.text = into_block(&session, owner, written),
                None => self.append(&if is_container {
                    format!("\n{written}\n\n")
                } else {
                    written.to_owned()
                }),
            }
            return Some(Placed {
                within,
                replaced: None,
            });
        };
        // A bare `shaft main` only chooses the shaft that later lines go into.
        if is_container
            && item.block.is_none()
            && item.ends().is_none()
            && first.keyword == item.keyword
        {
            return None;
        }
        let end = if has_comment {
            session.trailing_comment(first).end
        } else {
            first.whole_span().end as usize
        };
        let text = session.without(others);
        let break_line = if has_comment && !text[end..].starts_with('\n') {
            "\n"
        } else {
            ""
        };
        self.text = format!(
            "{}{written}{break_line}{}",
            &text[..first.span.start as usize],
            &text[end..]
        );
        Some(Placed {
            within,
            replaced: Some(syntax::one_line(session.source(), first)),
        })
    }

    /// The block that has a station which the statement names, or else the one last worked on.
    fn owner<'s>(&self, session: &'s Parsed, item: &Item, home: Keyword) -> Option<&'s Item> {
        let place = if let Statement::Load(load) = &item.statement {
            load.place.as_ref().and_then(|place| place.target.as_name())
        } else {
            None
        };
        let mentioned: Vec<_> = item
            .ends()
            .into_iter()
            .flatten()
            .chain(item.name())
            .map(|name| name.text.as_str())
            .chain(place)
            .collect();
        let candidates = || {
            session
                .file
                .items
                .iter()
                .filter(|other| other.keyword == Some(home))
        };
        let knows = |child: &Item| {
            child
                .ends()
                .into_iter()
                .flatten()
                .any(|end| mentioned.contains(&end.text.as_str()))
                || child
                    .declared_names()
                    .iter()
                    .any(|name| mentioned.contains(&name.as_str()))
        };
        let by_name =
            candidates().find(|owner| home == Keyword::Shaft && owner.children().iter().any(knows));
        by_name
            .or_else(|| {
                candidates().find(|owner| {
                    owner
                        .name()
                        .is_some_and(|name| Some(name.text.as_str()) == self.current.as_deref())
                })
            })
            .or_else(|| candidates().next_back())
    }

    /// `AB.length = 2 m`. Says whether there is such a part.
    pub fn set_property(&mut self, part: &str, assignment: &str) -> bool {
        let session = Parsed::new(&self.text);
        let Some(&owner) = session
            .named(part)
            .first()
            .filter(|owner| !matches!(owner.statement, Statement::Binding { .. }))
        else {
            return false;
        };
        let name = syntax::leading_word(assignment);
        self.text = match owner.children().iter().find(
            |child| matches!(&child.statement, Statement::Property { name: own, .. } if own.text == name),
        ) {
            Some(old) => session.spliced(
                old.span.range(),
                &if assignment.contains('#') {
                    format!("{assignment}\n")
                } else {
                    assignment.to_owned()
                },
            ),
            None => into_block(&session, owner, assignment),
        };
        true
    }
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
fn is_same(old: &Item, old_source: &Source, new: &Item, new_source: &Source) -> bool {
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

    let identity = new.keyword.map(|keyword| keyword.description().identity);
    identity != Some(Identity::AlwaysNew)
        && old.keyword == new.keyword
        && old.key(old_source) == new.key(new_source)
}

/// The role of a part at a station, if a station may have only one part in that role.
fn sole_role(item: &Item) -> Option<StationRole> {
    let role = item.meaning()?.station_role()?;
    role.only_one().is_some().then_some(role)
}

fn into_block(session: &Parsed, owner: &Item, written: &str) -> String {
    let Some(block) = &owner.block else {
        return session.spliced(owner.span.after().range(), &format!(" {{\n  {written}\n}}"));
    };
    let closing = block.span.end as usize - 1;
    session.spliced(
        session.text()[..closing].trim_end().len()..closing,
        &format!("\n  {written}\n"),
    )
}
