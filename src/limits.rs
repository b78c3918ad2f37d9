//! Every bound on the input.
//!
//! Each is far above real use, and turns a hang or a crash into an error.

/// Bytes in one file.
pub(crate) const FILE_BYTES: usize = 64 << 20;
/// Bytes in a file and all that it uses.
pub(crate) const TOTAL_BYTES: usize = 256 << 20;
/// Brackets, blocks, signs and powers inside one another.
pub(crate) const NESTING: usize = 64;
/// Bytes in one statement, not counting its block.
pub(crate) const STATEMENT_BYTES: usize = 8 << 20;
/// Operators and signs in one expression, between commas.
pub(crate) const EXPRESSION_OPERATORS: usize = 10_000;
/// Numbers in one list, nested lists included.
pub(crate) const VALUE_NUMBERS: usize = 1_000_000;
/// Files in a chain where each uses the next.
pub(crate) const USE_DEPTH: usize = 32;
/// Rows of one `table`.
pub(crate) const TABLE_ROWS: usize = 1_000_000;
/// Cells of all the tables in a file.
pub(crate) const TABLE_CELLS: usize = 20_000_000;
/// Unknowns that depend on one another in a `find` or `solve`.
pub(crate) const COUPLED_UNKNOWNS: usize = 12;
/// Work that one `find` may spend on stock values, in evaluations of a simple node. At this bound
/// it gives the best answer that it has found, and not an error.
pub(crate) const SEARCH_WORK: u64 = 10_000_000;
/// Errors that one run prints. It may print as many warnings again.
pub(crate) const DIAGNOSTICS_SHOWN: usize = 100;
/// Characters of a source line that a diagnostic quotes.
pub(crate) const QUOTED_LINE_CHARS: usize = 160;
/// Slices in a statically indeterminate plastic analysis. A uniform segment is one slice, and one
/// that tapers or carries distributed torque is many. A determinate analysis may have 100 times
/// this number.
pub(crate) const PLASTIC_SLICES: usize = 5000;
/// Points of one outline and its holes. A round hole counts as four.
pub(crate) const OUTLINE_POINTS: usize = 5000;
/// Elements in one mesh. All the meshes tried for one shape may have three times as many.
pub(crate) const MESH_ELEMENTS: usize = 30_000;
