//! Measures a statement as it is cut out, so that one past a limit is refused before it is parsed.

use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::source::Span;

#[derive(Default)]
pub(super) struct Size {
    commas: usize,
    /// Since the last comma, and the most between any two.
    operators: usize,
    most_operators: usize,
}

impl Size {
    pub fn count(&mut self, byte: u8) {
        match byte {
            b',' => (self.commas, self.operators) = (self.commas + 1, 0),
            // In UTF-8 the last two bytes end `×`, `÷` and `·`.
            b'+' | b'-' | b'*' | b'/' | b'^' | 0x97 | 0xb7 => {
                self.operators += 1;
                self.most_operators = self.most_operators.max(self.operators);
            }
            _ => {}
        }
    }

    pub fn refusal(&self, bytes: usize, start: Span) -> Option<Diagnostic> {
        let (message, help) = if bytes > limits::STATEMENT_BYTES {
            (
                format!(
                    "this statement is longer than {} MB",
                    limits::STATEMENT_BYTES >> 20
                ),
                "split it with `let`",
            )
        } else if self.commas > limits::VALUE_NUMBERS {
            (
                format!(
                    "this statement lists more than {} values",
                    limits::VALUE_NUMBERS
                ),
                "use fewer",
            )
        } else if self.most_operators > limits::EXPRESSION_OPERATORS {
            (
                format!(
                    "this expression has more than {} operators",
                    limits::EXPRESSION_OPERATORS
                ),
                "split it with `let`, or use `sum([...])`",
            )
        } else {
            return None;
        };
        Some(Diagnostic::new(Code::Limit, start, message).help(help))
    }
}
