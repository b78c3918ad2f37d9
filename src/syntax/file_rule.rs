//! Holds the splitter and the table of keywords to the `file` rule of `grammar/file.pest`.

use super::{Head, Home, Item, Keyword, Statement, TOP_LEVEL, statement};
use crate::source::{Source, Sources};
use pest::Parser;
use std::fs;
use std::path::Path;
use strum::IntoEnumIterator;

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/file.pest"]
struct FileGrammar;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// One statement or property, as either reader sees it.
#[derive(Debug, PartialEq)]
struct Seen {
    keyword: Option<Keyword>,
    head: String,
    block: Option<Vec<Seen>>,
}

/// What the command's own parser sees, or nothing if it finds an error or a misplaced item.
fn by_splitter(source: &Source) -> Option<Vec<Seen>> {
    let mut errors = Vec::new();
    let file = super::parse(source, &mut errors);
    if !errors.is_empty() {
        return None;
    }
    seen_items(source, &file.items, TOP_LEVEL)
}

fn seen_items(source: &Source, items: &[Item], home: Home) -> Option<Vec<Seen>> {
    let mut all = Vec::new();
    for item in items {
        let is_in_place = match item.keyword {
            Some(keyword) => keyword.homes().contains(&home),
            None => home != TOP_LEVEL && matches!(item.statement, Statement::Property { .. }),
        };
        let takes_a_block = item.keyword.is_some_and(Keyword::takes_a_block);
        if !is_in_place || (item.block.is_some() && !takes_a_block) {
            return None;
        }

        let block = match &item.block {
            Some(block) => Some(seen_items(source, &block.items, item.keyword)?),
            None => None,
        };
        all.push(Seen {
            keyword: item.keyword,
            head: source.slice(item.span).to_owned(),
            block,
        });
    }
    Some(all)
}

/// What the `file` rule sees, or nothing if it or the rule of some head refuses the text.
fn by_file_rule(source: &Source) -> Option<Vec<Seen>> {
    let file = FileGrammar::parse(Rule::file, source.text()).ok()?.next()?;
    seen_pairs(file)
}

fn seen_pairs(block: Pair) -> Option<Vec<Seen>> {
    block
        .into_inner()
        .filter(|pair| pair.as_rule() != Rule::EOI)
        .map(seen_pair)
        .collect()
}

fn seen_pair(pair: Pair) -> Option<Seen> {
    let text = pair.as_str();
    if pair.as_rule() == Rule::property {
        statement::property(Head { text, base: 0 }).ok()?;
        return Some(Seen {
            keyword: None,
            head: text.to_owned(),
            block: None,
        });
    }

    // Each statement's rule is named for its keyword, and names the rule of its head.
    let rule_name = format!("{:?}", pair.as_rule());
    let keyword: Keyword = rule_name.trim_end_matches('_').parse().expect(&rule_name);
    let form = keyword.description().head;
    let start = pair.as_span().start();
    let mut inner = pair.into_inner();
    let head = inner.next()?;
    assert_eq!(
        format!("{:?}", head.as_rule()),
        format!("{:?}", form.rule()),
        "{rule_name}"
    );

    let text = &text[..head.as_span().end() - start];
    statement::parse(Head { text, base: 0 }, form).ok()?;
    let block = match inner.next() {
        Some(block) => Some(seen_pairs(block)?),
        None => None,
    };
    Some(Seen {
        keyword: Some(keyword),
        head: text.to_owned(),
        block,
    })
}

/// Checks that both readers agree on a text, and says whether they accept it.
fn both_accept(text: &str) -> bool {
    let mut sources = Sources::default();
    let source = sources.add("", text.to_owned());
    let seen = by_splitter(source);
    assert_eq!(
        seen,
        by_file_rule(source),
        "grammar/file.pest (right) reads this differently:\n{text}"
    );
    seen.is_some()
}

fn files_in(folder: &str, extension: &str) -> Vec<String> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    let mut paths: Vec<_> = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    paths.retain(|path| path.extension().is_some_and(|own| own == extension));
    paths.sort();
    paths
        .iter()
        .map(|path| fs::read_to_string(path).unwrap().replace('\r', ""))
        .collect()
}

fn snippets_in_docs() -> Vec<String> {
    let mut snippets = Vec::new();
    for page in [files_in("docs", "md"), files_in(".", "md")].concat() {
        for after_fence in page.split("```tor\n").skip(1) {
            let (snippet, _) = after_fence.split_once("```").unwrap();
            snippets.push(snippet.to_owned());
        }
    }
    snippets
}

/// Layouts that a formatted file does not have.
const ODD_LAYOUTS: [&str; 5] = [
    "let a = 1 + # more\n  2 *\n\n (3,\n torque)\nlet torque = [\n 1,2, # two\n]\n",
    "solve a: mm,\n b: mm where\n a == 2 mm and\n b == a\ntable a among [1] mm:\n a^2,3,\n b,\n",
    "shaft s\n{ , segment A to B {} support A fixed,, torque 1 N*m at B } show 1\n",
    "title \"a \\\" # {\" # b\nmaterial m { G =\n 80 GPa\n base = n }",
    "coupling c { torque = 1 N*m }\nlet s = solid(\n d = 4 mm,\n)\nrequire 1 <\n power and\n 2 > 1",
];

fn valid_texts() -> Vec<String> {
    let mut texts = [files_in("examples", "tor"), snippets_in_docs()].concat();
    texts.extend(ODD_LAYOUTS.map(str::to_owned));
    texts
}

#[test]
fn both_read_the_examples_and_the_docs_alike() {
    let texts = valid_texts();
    assert!(texts.len() > 30);
    for text in texts {
        assert!(both_accept(&text), "{text}");
    }
}

#[test]
fn both_refuse_the_same_faulty_files_and_lines() {
    let mut refused = 0;
    for text in files_in("tests/errors", "tor") {
        for part in text.lines().chain([text.as_str()]) {
            if !both_accept(part) {
                refused += 1;
            }
        }
    }
    assert!(refused > 50);
}

#[test]
fn both_let_each_keyword_stand_in_the_same_places() {
    let blocks =
        Keyword::iter().filter(|keyword| keyword.takes_a_block() && keyword.homes() == [TOP_LEVEL]);
    let homes: Vec<Home> = blocks.map(Some).chain([TOP_LEVEL]).collect();
    let head_of = |keyword: Keyword| keyword.example().split(" {").next().unwrap();

    for keyword in Keyword::iter() {
        for &home in &homes {
            let at_home = |item: &str| match home {
                Some(owner) => format!("{} {{\n{item}\n}}", head_of(owner)),
                None => item.to_owned(),
            };
            let head = head_of(keyword);
            let fits = keyword.homes().contains(&home);

            assert_eq!(both_accept(&at_home(head)), fits, "{head} in {home:?}");
            assert_eq!(
                both_accept(&at_home(&format!("{head} {{}}"))),
                fits && keyword.takes_a_block()
            );
            assert_eq!(
                both_accept(&at_home(&format!("{} = 1", keyword.word()))),
                home != TOP_LEVEL && keyword.description().is_also_property
            );
        }
    }
}

/// Changes a text in one place: drops a few characters, or puts in something that the splitter heeds.
fn mutate(text: &mut String, random: &mut fastrand::Rng) {
    const INSERTS: [&str; 26] = [
        "\n",
        "\n",
        "\n\n",
        " ",
        "\t",
        ",",
        ",1",
        ";",
        "{",
        "}",
        "{}",
        "(",
        ")",
        "[",
        "]",
        "\"",
        "\\",
        "#",
        " # c\n",
        "//",
        " +\n",
        "=",
        " and\n",
        "\ntorque ",
        "\nlet x ",
        "\u{1b}",
    ];

    let at = text.floor_char_boundary(random.usize(..=text.len()));
    if random.usize(..4) == 0 {
        let end = text.ceil_char_boundary(at + random.usize(1..4));
        text.replace_range(at..end, "");
    } else {
        text.insert_str(at, INSERTS[random.usize(..INSERTS.len())]);
    }
}

#[test]
fn both_read_mutated_files_alike() {
    const TRIALS: usize = 4000;
    let mut random = fastrand::Rng::with_seed(12);
    let texts = valid_texts();
    let paragraphs: Vec<_> = texts.iter().flat_map(|text| text.split("\n\n")).collect();

    let mut accepted = 0;
    for trial in 0..TRIALS {
        let original = if trial % 2 == 0 {
            paragraphs[random.usize(..paragraphs.len())]
        } else {
            ODD_LAYOUTS[random.usize(..ODD_LAYOUTS.len())]
        };
        let mut text = original.to_owned();
        for _ in 0..random.usize(1..=2) {
            mutate(&mut text, &mut random);
        }
        if both_accept(&text) {
            accepted += 1;
        }
    }

    // Agreement would show little if nearly all were accepted, or nearly all refused.
    assert!(
        (TRIALS / 10..TRIALS * 9 / 10).contains(&accepted),
        "{accepted}"
    );
}
