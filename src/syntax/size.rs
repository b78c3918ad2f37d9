//! Measures a statement as it is cut out, so that one past a limit is refused before it is parsed.

use crate::diagnostic::{Code, Diagnostic};
use crate::limits::{EXPRESSION_OPERATORS, STATEMENT_BYTES, VALUE_NUMBERS};
use crate::source::Span;

/// In UTF-8, the last byte of `×`.
const END_OF_CROSS: u8 = 0x97;
/// In UTF-8, the last byte of both `÷` and `·`.
const END_OF_OBELUS_OR_DOT: u8 = 0xb7;

#[derive(Default)]
pub(super) struct Size {
    commas: usize,
    operators_since_comma: usize,
    /// The most operators between any two commas.
    most_operators: usize,
}

impl Size {
    pub fn count(&mut self, byte: u8) {
        match byte {
            b',' => {
                self.commas += 1;
                self.operators_since_comma = 0;
            }
            b'+' | b'-' | b'*' | b'/' | b'^' | END_OF_CROSS | END_OF_OBELUS_OR_DOT => {
                self.operators_since_comma += 1;
                self.most_operators = self.most_operators.max(self.operators_since_comma);
            }
            _ => {}
        }
    }

    /// The error for a statement of this many bytes, if it is past a limit.
    pub fn refusal(&self, bytes: usize, start: Span) -> Option<Diagnostic> {
        let refuse =
            |message: String, help| Diagnostic::new(Code::Limit, start, message).help(help);

        if bytes > STATEMENT_BYTES {
            let message = format!("this statement is longer than {} MB", STATEMENT_BYTES >> 20);
            return Some(refuse(message, "split it with `let`"));
        }
        if self.commas > VALUE_NUMBERS {
            let message = format!("this statement lists more than {VALUE_NUMBERS} values");
            return Some(refuse(message, "use fewer"));
        }
        if self.most_operators > EXPRESSION_OPERATORS {
            let message = format!("this expression has more than {EXPRESSION_OPERATORS} operators");
            return Some(refuse(message, "split it with `let`, or use `sum([...])`"));
        }
        None
    }
}
