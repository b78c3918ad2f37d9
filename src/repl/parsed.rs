//! A text with its syntax tree: finds statements in it, and makes edited copies of it.

use crate::diagnostic::Diagnostic;
use crate::source::{Source, Sources, Span};
use crate::syntax::{self, File, Item, Mention};
use std::cmp::Reverse;
use std::ops::Range;

/// A text with its tree.
pub(super) struct Parsed {
    sources: Sources,
    file: File,
    pub syntax_errors: Vec<Diagnostic>,
}

/// A statement, with the one whose block holds it.
struct Nested<'a> {
    owner: Option<&'a Item>,
    item: &'a Item,
}

impl Parsed {
    pub fn new(text: &str) -> Self {
        let mut sources = Sources::default();
        let mut syntax_errors = Vec::new();
        let file = syntax::parse(sources.add("", text.to_owned()), &mut syntax_errors);
        Self {
            sources,
            file,
            syntax_errors,
        }
    }

    pub fn source(&self) -> &Source {
        self.sources.holding(Span::default())
    }

    pub fn text(&self) -> &str {
        self.source().text()
    }

    /// The statements at the top level.
    pub fn items(&self) -> &[Item] {
        &self.file.items
    }

    /// Every place where a name is written.
    pub fn mentions(&self) -> Vec<Mention> {
        self.file.mentions()
    }

    /// A statement's head, on one line.
    pub fn head(&self, item: &Item) -> String {
        syntax::one_line(self.source(), item)
    }

    /// The statements at the top level and one block down, in the order written.
    fn statements(&self) -> Vec<Nested<'_>> {
        let mut statements = Vec::new();
        for item in self.items() {
            statements.push(Nested { owner: None, item });
            for child in item.children() {
                statements.push(Nested {
                    owner: Some(item),
                    item: child,
                });
            }
        }
        statements
    }

    /// The items that some words name: `d`, `AB`, `support A`, `torque at B`, `show AB.stress`.
    pub fn named(&self, words: &str) -> Vec<&Item> {
        let wanted = without_spaces(words);
        let statements = self.statements();

        for Nested { item, .. } in &statements {
            if item.declared_names().iter().any(|name| *name == wanted) {
                return vec![item];
            }
        }

        let mut items = Vec::new();
        for statement in &statements {
            let spellings = self.spellings(statement);
            if spellings.iter().any(|text| without_spaces(text) == wanted) {
                items.push(statement.item);
            }
        }
        items
    }

    /// The ways to refer to a statement, other than by a name that it declares.
    fn spellings(&self, statement: &Nested) -> Vec<String> {
        let key = statement.item.key(self.source());
        let key_without_sign = key.trim_end_matches(['<', '>', '=']).to_owned();
        let whole_head = self.head(statement.item);

        let mut spellings = vec![key_without_sign, whole_head];
        if let Some(owner) = statement.owner.and_then(Item::name) {
            spellings.push(format!("{}.{key}", owner.text));
        }
        spellings.push(key);
        spellings
    }

    /// The statement in which a place lies, at the top level or one block down.
    pub fn holding(&self, span: Span) -> Option<&Item> {
        self.statements()
            .into_iter()
            .map(|statement| statement.item)
            .rfind(|item| starts_within(span, item.whole_span()))
    }

    /// The comment that ends the line on which an item ends, with the space before it.
    /// With no comment, this is the empty range at the item's end.
    pub fn trailing_comment(&self, item: &Item) -> Range<usize> {
        let end = item.whole_span().end as usize;
        let rest_of_line = self.text()[end..].split('\n').next().unwrap_or_default();

        if rest_of_line.trim_start().starts_with('#') {
            end..end + rest_of_line.len()
        } else {
            end..end
        }
    }

    /// The text with one range replaced.
    pub fn spliced(&self, range: Range<usize>, replacement: &str) -> String {
        let mut text = self.text().to_owned();
        text.replace_range(range, replacement);
        text
    }

    /// The text with a line added at the end of a statement's block, which is made if need be.
    pub fn with_line_in_block(&self, owner: &Item, line: &str) -> String {
        let Some(block) = &owner.block else {
            return self.spliced(owner.span.after().range(), &format!(" {{\n  {line}\n}}"));
        };

        let closing_brace = block.span.end as usize - 1;
        let contents_end = self.text()[..closing_brace].trim_end().len();
        self.spliced(contents_end..closing_brace, &format!("\n  {line}\n"))
    }

    /// The text without some items, their comments, and the lines that they leave empty.
    pub fn without(&self, items: &[&Item]) -> String {
        let mut ranges: Vec<_> = items
            .iter()
            .map(|item| item.span.start as usize..self.trailing_comment(item).end)
            .collect();
        // The last goes first, so that the places of the others stay true.
        ranges.sort_by_key(|range| Reverse(range.start));

        let mut text = self.text().to_owned();
        for Range { start, end } in ranges {
            let before = text[..start].trim_end_matches(' ');
            let starts_line = before.is_empty() || before.ends_with('\n');
            let ends_line = text[end..].starts_with('\n');

            let removed = if starts_line && ends_line {
                before.len()..end + 1
            } else {
                start..end
            };
            text.replace_range(removed, "");
        }
        text
    }
}

pub(super) fn starts_within(inner: Span, outer: Span) -> bool {
    (outer.start..outer.end).contains(&inner.start)
}

fn without_spaces(text: &str) -> String {
    text.split_whitespace().collect()
}
