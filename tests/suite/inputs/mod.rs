//! Files as people save them, as they write them out of habit, and as they are damaged.

mod damaged;
mod first_tries;
mod foreign;
mod habits;
mod saved;
mod units;
