//! Design questions: `find`, `solve` and `table`.

mod find;
mod solve;
mod stock;
mod table;
