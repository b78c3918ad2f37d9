//! Turns the splitter's pieces into items: finds each one's keyword, and has its head parsed.

use super::split::Piece;
use super::statement::{self, Assignment};
use super::{Block, Head, Item, Keyword, Parsed, Statement, errors, is_word_part, leading_word};
use crate::diagnostic::Diagnostic;
use crate::source::Source;
use crate::{limits, parallel};
use compact_str::{CompactString, format_compact};
use rustc_hash::FxHashMap;
use std::sync::atomic::{AtomicBool, Ordering};

/// Fewer statements than this are parsed faster than threads start.
const FEWEST_FOR_THREADS: usize = 2000;
/// How many statements a thread takes at a time.
const BATCH: usize = 500;
/// The cache of properties keeps only so many, of so many bytes, so that it stays small and quick.
const MOST_CACHED: usize = 64;
const LONGEST_CACHED: usize = 80;
/// How many words of a broken head are taken as names that it may have meant to declare.
const MOST_POSSIBLE_NAMES: usize = 12;

pub(super) fn parse(
    source: &Source,
    pieces: &[Piece],
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Item> {
    ItemParser::new(source, diagnostics).items(pieces)
}

struct ItemParser<'a> {
    source: &'a Source,
    /// Properties already parsed, by their text. A long shaft repeats a few of them many times.
    cache: FxHashMap<&'a str, Assignment>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl<'a> ItemParser<'a> {
    fn new(source: &'a Source, diagnostics: &'a mut Vec<Diagnostic>) -> Self {
        Self {
            source,
            cache: FxHashMap::default(),
            diagnostics,
        }
    }

    fn has_too_many_errors(&self) -> bool {
        self.diagnostics.len() > limits::DIAGNOSTICS_SHOWN
    }

    fn items(&mut self, pieces: &[Piece]) -> Vec<Item> {
        if pieces.len() < FEWEST_FOR_THREADS || self.has_too_many_errors() {
            self.items_in_turn(pieces)
        } else {
            self.items_in_parallel(pieces)
        }
    }

    fn items_in_turn(&mut self, pieces: &[Piece]) -> Vec<Item> {
        let mut items = Vec::with_capacity(pieces.len());
        for piece in pieces {
            if self.has_too_many_errors() {
                break;
            }
            items.push(self.item(piece));
        }
        items
    }

    fn items_in_parallel(&mut self, pieces: &[Piece]) -> Vec<Item> {
        let source = self.source;
        let batches: Vec<_> = pieces.chunks(BATCH).collect();
        let should_stop = AtomicBool::new(false);
        let parsed = parallel::map_each(
            &batches,
            || should_stop.load(Ordering::Relaxed),
            |batch| {
                let mut errors = Vec::new();
                let items = ItemParser::new(source, &mut errors).items_in_turn(batch);
                if errors.len() > limits::DIAGNOSTICS_SHOWN {
                    should_stop.store(true, Ordering::Relaxed);
                }
                (items, errors)
            },
        );

        let mut items = Vec::with_capacity(pieces.len());
        for (batch, errors) in parsed {
            if self.has_too_many_errors() {
                break;
            }
            items.extend(batch);
            self.diagnostics.extend(errors);
        }
        items
    }

    fn item(&mut self, piece: &Piece) -> Item {
        let head = Head::new(self.source, piece.span);
        let is_property = is_property(head.text);
        let keyword = if is_property {
            None
        } else {
            keyword_in_any_case(head.text)
        };

        let parsed = if piece.is_broken {
            Ok(broken(head.text))
        } else if is_property {
            self.property(head)
        } else {
            self.statement(head, keyword)
        };
        let statement = match parsed {
            Ok(statement) => statement,
            Err(error) => {
                self.diagnostics.push(*error);
                broken(head.text)
            }
        };

        let mut item = Item {
            span: piece.span,
            keyword,
            statement,
            block: None,
        };
        if let Some(block) = &piece.block {
            let items = self.items(&block.pieces).into();
            item.block = Some(Box::new(Block {
                span: block.span,
                items,
            }));
        }
        item
    }

    fn statement(&mut self, head: Head, keyword: Option<Keyword>) -> Parsed<Statement> {
        let word = leading_word(head.text);
        let Some(keyword) = keyword else {
            return Err(errors::unknown_keyword(head, word).into());
        };

        if word != keyword.word() {
            self.diagnostics
                .push(errors::capitalised_keyword(head.at(0..word.len()), keyword));
        }
        statement::parse(head, keyword.description().head)
    }

    fn property(&mut self, head: Head<'a>) -> Parsed<Statement> {
        if let Some(cached) = self.cache.get(head.text) {
            let Assignment {
                mut name,
                mut value,
            } = cached.clone();
            let distance = head.base as u32 - name.span.start;
            name.span.shift(distance);
            value.shift(distance);
            return Ok(Statement::Property { name, value });
        }

        let assignment = statement::property(head)?;
        if self.cache.len() < MOST_CACHED && head.text.len() <= LONGEST_CACHED {
            self.cache.insert(head.text, assignment.clone());
        }
        let Assignment { name, value } = assignment;
        Ok(Statement::Property { name, value })
    }
}

/// Whether a head is `word = ...`, or the slip `word: ...`.
pub(super) fn is_property(text: &str) -> bool {
    let word = leading_word(text);
    let rest = text[word.len()..].trim_start();
    if word.is_empty() || !rest.starts_with(['=', ':']) || rest.starts_with("==") {
        return false;
    }

    let keyword = word.parse::<Keyword>().ok();
    keyword.is_none_or(|keyword| keyword.description().is_also_property)
}

fn keyword_in_any_case(text: &str) -> Option<Keyword> {
    let word = leading_word(text);
    word.parse().or_else(|_| word.to_lowercase().parse()).ok()
}

/// Keeps the names that a faulty head may have meant to declare, so that their uses raise no echo.
fn broken(text: &str) -> Statement {
    let may_declare =
        Keyword::leading(text).is_none_or(|keyword| keyword.description().head.may_declare());
    if !may_declare {
        return Statement::Broken {
            possible_names: Vec::new(),
        };
    }

    let before_value = text.split('=').next().unwrap_or_default();
    let mut possible_names: Vec<_> = before_value
        .split(|c| !is_word_part(c))
        .filter(|word| !word.is_empty() && *word != "to")
        .take(MOST_POSSIBLE_NAMES)
        .map(CompactString::from)
        .collect();

    // `segment A to B` would have declared `AB`.
    let joined: Vec<_> = possible_names
        .windows(2)
        .map(|pair| format_compact!("{}{}", pair[0], pair[1]))
        .collect();
    possible_names.extend(joined);
    Statement::Broken { possible_names }
}
