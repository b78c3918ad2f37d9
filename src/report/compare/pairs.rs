//! Matches the items of an old list with those of a new one.

use rustc_hash::FxHashMap;
use std::collections::VecDeque;

/// The two versions of one thing. At least one of them is present.
pub(super) struct Pair<T> {
    pub name: String,
    pub old: Option<T>,
    pub new: Option<T>,
}

/// Pairs items by name, in the order of the new list, followed by those that only the old one has.
/// The items of a name that repeats are matched in order.
pub(super) fn pair_up<T>(old: Vec<T>, new: Vec<T>, name_of: impl Fn(&T) -> &str) -> Vec<Pair<T>> {
    let mut old_places = FxHashMap::<String, VecDeque<usize>>::default();
    for (place, item) in old.iter().enumerate() {
        let name = name_of(item).to_owned();
        old_places.entry(name).or_default().push_back(place);
    }
    let mut unmatched: Vec<_> = old.into_iter().map(Some).collect();

    let mut pairs = Vec::new();
    for item in new {
        let name = name_of(&item).to_owned();
        let place = old_places.get_mut(&name).and_then(VecDeque::pop_front);
        let old = match place {
            Some(place) => unmatched[place].take(),
            None => None,
        };
        pairs.push(Pair {
            name,
            old,
            new: Some(item),
        });
    }

    for item in unmatched.into_iter().flatten() {
        pairs.push(Pair {
            name: name_of(&item).to_owned(),
            old: Some(item),
            new: None,
        });
    }
    pairs
}
