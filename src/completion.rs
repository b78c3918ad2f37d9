//! Completion and help, from the table of parts. The prompt and the language server share them.

use crate::catalog::{Form, Function, InShaft, LoadType, Meaning, Part, Takes};
use crate::check::{Program, Type};
use crate::syntax::{
    self, CONNECTIVES, HeadForm, IN_SHAFT, Keyword, Naming, Restraint, leading_word,
};
use crate::units::UNITS;
use strum::{EnumMessage, IntoEnumIterator};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sort {
    Keyword,
    Name,
    Property,
    Function,
    Unit,
}

#[derive(Clone, Debug)]
pub(crate) struct Candidate {
    pub word: String,
    pub sort: Sort,
    pub help: String,
}

/// A declared name, with the part that it is, if it is one. A wall is `AB.web`.
pub(crate) type Known = (String, Option<Part>);

pub(crate) fn known_names(program: &Program) -> Vec<Known> {
    let mut all = Vec::new();
    for (id, node) in program.each_node() {
        let part = match node.ty {
            Type::Section(..) => Some(Part::Section),
            Type::Material(_) => Some(Part::Material),
            _ => None,
        };
        all.extend(
            node.is_named_value()
                .then(|| (node.name.text.to_string(), part)),
        );
        all.extend(program.members(id).into_iter().map(|(member, part)| {
            (
                program
                    .describe(crate::check::Subject { node: id, member })
                    .text
                    .to_string(),
                Some(part),
            )
        }));
    }
    all
}

fn candidate(word: &str, sort: Sort, help: &str) -> Candidate {
    Candidate {
        word: word.to_owned(),
        sort,
        help: help.to_owned(),
    }
}

/// The part whose properties go in the block after a statement's head.
pub(crate) fn part_of_head(head: &str) -> Option<Part> {
    let word = leading_word(head.trim_start());
    let Ok(keyword) = word.parse::<Keyword>() else {
        // A shape may have been given braces in place of its parentheses.
        return Part::shapes().find(|shape| shape.name() == word);
    };

    let restraint = if head.contains(" elastic") {
        Restraint::Elastic
    } else {
        Restraint::Fixed
    };
    keyword.meaning().part(Some(restraint))
}

/// Where the word before the cursor starts, and what it could be. `before` is all the text up to the cursor.
/// `anywhere` offers every keyword at the top level, as the prompt takes them.
pub(crate) fn complete(before: &str, names: &[Known], anywhere: bool) -> (usize, Vec<Candidate>) {
    let start = before.trim_end_matches(syntax::is_word_part).len();
    // In `25mm` the word starts after the number.
    let start = before.len()
        - before[start..]
            .trim_start_matches(|c: char| c.is_ascii_digit())
            .len();
    let context = syntax::context(&before[..start]);
    let mut all = if context.is_in_text {
        Vec::new()
    } else {
        candidates(&context, names, anywhere)
    };
    all.retain(|candidate| candidate.word.starts_with(&before[start..]));
    all.sort_by(|a, b| a.word.cmp(&b.word));
    all.dedup_by(|a, b| a.word == b.word);
    (start, all)
}

fn candidates(context: &syntax::Context, names: &[Known], anywhere: bool) -> Vec<Candidate> {
    let (head, lead) = (context.head, context.head.trim_end());
    let last_word = &lead[lead.trim_end_matches(syntax::is_word_part).len()..];
    let first_word = leading_word(head);
    let properties = |part: Part| {
        part.entry()
            .properties
            .iter()
            .map(|property| candidate(property.key.word(), Sort::Property, property.help))
    };
    let words = |words: &[&str]| {
        words
            .iter()
            .map(|word| candidate(word, Sort::Keyword, ""))
            .collect::<Vec<_>>()
    };
    let named = |suits: &dyn Fn(Option<Part>) -> bool| {
        let suitable = names
            .iter()
            .filter(|(name, part)| !name.contains('.') && suits(*part));
        suitable
            .map(|(name, part)| candidate(name, Sort::Name, part.map_or("value", Part::name)))
            .collect::<Vec<_>>()
    };
    let units = || {
        UNITS.iter().map(|unit| {
            candidate(
                unit.symbol(),
                Sort::Unit,
                &Type::Quantity(crate::check::Measure {
                    dimension: unit.dimension,
                    angle: unit.angle,
                    ..Default::default()
                })
                .noun(),
            )
        })
    };
    let shapes =
        || Part::shapes().map(|shape| candidate(shape.name(), Sort::Function, shape.entry().help));
    let values = || {
        named(&|_| true)
            .into_iter()
            .chain(shapes())
            .chain(Function::iter().map(|f| {
                candidate(
                    f.word(),
                    Sort::Function,
                    f.get_documentation().unwrap_or_default(),
                )
            }))
            .chain(words(&["pi"]))
    };
    let is_number = |word: &str| word.starts_with(|c: char| c.is_ascii_digit());
    let owner = context.block.and_then(part_of_head);
    if let Some(path) = head
        .strip_suffix('.')
        .filter(|path| !is_number(&path[path.trim_end_matches(syntax::is_word_part).len()..]))
    {
        return members(path, names);
    }
    if let Some(shape) = Part::shapes()
        .find(|shape| Some(shape.name()) == context.call)
        .filter(|_| lead.ends_with(['(', ',']))
    {
        return properties(shape).collect();
    }
    let in_a_unit = head.strip_suffix(['*', '/']).is_some_and(|unit| {
        let rest = unit.trim_end_matches(|c: char| c.is_alphabetic() || c == '*' || c == '/');
        rest.len() < unit.len()
            && rest
                .trim_end()
                .ends_with(|c: char| c.is_ascii_digit() || c == '>' || c == ':')
    });
    let property = lead
        .strip_suffix('=')
        .and_then(|name| owner?.property(name.trim_end()))
        .map(|property| property.takes);
    let keyword = Keyword::leading(head);
    let form = keyword.map(|keyword| keyword.description().head);
    let load_type = keyword.and_then(load_type);
    match (last_word, property) {
        _ if lead.is_empty() => {
            let home = context.block.and_then(Keyword::leading);
            let keywords = Keyword::iter().filter(|keyword| {
                keyword.homes().contains(&home) || (anywhere && context.block.is_none())
            });
            let keywords =
                keywords.map(|keyword| candidate(keyword.word(), Sort::Keyword, keyword.help()));
            keywords
                .chain(owner.into_iter().flat_map(properties))
                .chain(values().filter(|_| anywhere && context.block.is_none()))
                .collect()
        }
        _ if in_a_unit
            || lead.ends_with("->")
            || (matches!(form, Some(HeadForm::Find | HeadForm::Solve)) && lead.ends_with(':')) =>
        {
            units().collect()
        }
        (_, Some(Takes::Material)) => named(&|part| part == Some(Part::Material)),
        (_, Some(Takes::Section)) => named(&|part| part == Some(Part::Section))
            .into_iter()
            .chain(shapes())
            .collect(),
        (_, Some(Takes::Word(choices))) => words(choices),
        (_, Some(Takes::Spring)) => named(&is_spring),
        ("on", _) if load_type == Some(LoadType::Force) => named(&is_spring),
        _ if last_word == first_word
            && let Some(choices) = keyword.and_then(words_after) =>
        {
            words(choices)
        }
        _ if station_comes_next(keyword, last_word) => named(&|part| part == Some(Part::Station)),
        _ if form == Some(HeadForm::Support) => words(&["fixed", "elastic"]),
        ("along", _) => named(&|part| part == Some(Part::Segment)),
        _ if is_number(last_word) || lead.ends_with([')', ']']) => {
            units().chain(words(&CONNECTIVES)).collect()
        }
        _ if last_word.is_empty()
            || lead == first_word
            || syntax::RESERVED.contains(&last_word) =>
        {
            values()
                .chain(
                    words(&["balance"]).into_iter().filter(|_| {
                        lead == first_word && load_type.is_some_and(LoadType::may_balance)
                    }),
                )
                .collect()
        }
        _ => words(&CONNECTIVES),
    }
}

fn load_type(keyword: Keyword) -> Option<LoadType> {
    let Meaning::Load(load_type) = keyword.meaning() else {
        return None;
    };
    Some(load_type)
}

fn is_spring(part: Option<Part>) -> bool {
    matches!(part, Some(Part::Spring | Part::SpringGroup))
}

/// The fixed words, one of which comes straight after a keyword.
fn words_after(keyword: Keyword) -> Option<&'static [&'static str]> {
    let description = keyword.description();
    if let Naming::Chooses(words) = description.naming {
        Some(words)
    } else if description.head == HeadForm::Find {
        Some(&["min", "max"])
    } else {
        None
    }
}

/// Whether a station's name follows a word of a statement. `last_word` is empty after a mark.
fn station_comes_next(statement: Option<Keyword>, last_word: &str) -> bool {
    if let Ok(keyword) = last_word.parse::<Keyword>() {
        return keyword.description().naming == Naming::RefersToStation
            || keyword.meaning() == Meaning::InShaft(InShaft::Segment);
    }

    let Some(keyword) = statement else {
        return false;
    };
    match last_word {
        "at" => load_type(keyword).is_some() && keyword.homes().contains(&IN_SHAFT),
        "to" | "" => keyword.meaning().joins_stations(),
        _ => false,
    }
}

/// What may follow `path.`.
fn members(path: &str, names: &[Known]) -> Vec<Candidate> {
    let own = &path[path
        .trim_end_matches(|c| syntax::is_word_part(c) || c == '.')
        .len()..];
    let part = if path.ends_with(')') {
        Some(Part::Section)
    } else {
        names
            .iter()
            .find(|(name, _)| name == own)
            .and_then(|(_, part)| *part)
    };
    let Some(entry) = part.map(Part::entry) else {
        return Vec::new();
    };
    let results = entry.results.iter().map(|answer| {
        candidate(
            answer.output.word(),
            if let Form::At(_) = answer.form {
                Sort::Function
            } else {
                Sort::Property
            },
            answer.help,
        )
    });
    let given = entry
        .properties
        .iter()
        .filter(|_| entry.results.is_empty())
        .map(|property| candidate(property.key.word(), Sort::Property, property.help));
    let pieces = names.iter().filter_map(|(name, part)| {
        Some(candidate(
            name.strip_prefix(own)?.strip_prefix('.')?,
            Sort::Name,
            (*part)?.name(),
        ))
    });
    results.chain(given).chain(pieces).collect()
}
