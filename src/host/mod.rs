//! The disk and the terminal, which the command, the prompt and the language server share.

pub(crate) mod files;
pub(crate) mod search;
pub(crate) mod terminal;
mod write;
