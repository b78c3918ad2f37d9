//! Matches the items of an old list with those of a new one.

use rustc_hash::FxHashMap;
use std::collections::VecDeque;

/// Something that is followed from one run to the next.
pub(super) trait Compared {
    fn name(&self) -> &str;
    /// What tells it from others of the same name, as long as it is unchanged.
    fn likeness(&self) -> String;
}

/// The two versions of one thing. At least one of them is present.
pub(super) struct Pair<T> {
    /// A name that repeats is numbered from its second use on, as in `stress (#2)`.
    pub name: String,
    pub old: Option<T>,
    pub new: Option<T>,
}

/// Where the items of one name stand in each list.
#[derive(Default)]
struct Namesakes {
    old: Vec<usize>,
    new: Vec<usize>,
}

/// Pairs items by name, in the order of the new list, followed by those that only the old one has.
pub(super) fn pair_up<T: Compared>(old: Vec<T>, new: Vec<T>) -> Vec<Pair<T>> {
    let partners = partners(&old, &new);
    let old_names = numbered_names(&old);
    let new_names = numbered_names(&new);
    let mut unmatched: Vec<_> = old.into_iter().map(Some).collect();

    let mut pairs = Vec::new();
    for ((item, name), partner) in new.into_iter().zip(new_names).zip(partners) {
        let old = match partner {
            Some(place) => unmatched[place].take(),
            None => None,
        };
        pairs.push(Pair {
            name,
            old,
            new: Some(item),
        });
    }

    for (old, name) in unmatched.into_iter().zip(old_names) {
        if old.is_some() {
            pairs.push(Pair {
                name,
                old,
                new: None,
            });
        }
    }
    pairs
}

fn numbered_names<T: Compared>(items: &[T]) -> Vec<String> {
    let mut uses = FxHashMap::<&str, usize>::default();
    let mut names = Vec::new();
    for name in items.iter().map(T::name) {
        let count = uses.entry(name).or_default();
        *count += 1;
        if *count == 1 {
            names.push(name.to_owned());
        } else {
            names.push(format!("{name} (#{count})"));
        }
    }
    names
}

/// For each new item, the place of its old version. The items of a name that repeats are matched in
/// order; but where some were added or removed, those that are alike are matched first.
fn partners<T: Compared>(old: &[T], new: &[T]) -> Vec<Option<usize>> {
    let mut groups = FxHashMap::<&str, Namesakes>::default();
    for (place, item) in old.iter().enumerate() {
        groups.entry(item.name()).or_default().old.push(place);
    }
    for (place, item) in new.iter().enumerate() {
        groups.entry(item.name()).or_default().new.push(place);
    }

    let mut partners = vec![None; new.len()];
    for mut group in groups.into_values() {
        if group.old.len() != group.new.len() {
            group = match_alike(&group, old, new, &mut partners);
        }
        for (old_place, new_place) in group.old.into_iter().zip(group.new) {
            partners[new_place] = Some(old_place);
        }
    }
    partners
}

/// Makes partners of the namesakes that are alike, and gives those that are left.
fn match_alike<T: Compared>(
    group: &Namesakes,
    old: &[T],
    new: &[T],
    partners: &mut [Option<usize>],
) -> Namesakes {
    let mut waiting = FxHashMap::<String, VecDeque<usize>>::default();
    for &place in &group.old {
        let likeness = old[place].likeness();
        waiting.entry(likeness).or_default().push_back(place);
    }

    let mut left = Namesakes::default();
    for &place in &group.new {
        let alike = waiting.get_mut(&new[place].likeness());
        partners[place] = alike.and_then(VecDeque::pop_front);
        if partners[place].is_none() {
            left.new.push(place);
        }
    }

    left.old = waiting.into_values().flatten().collect();
    left.old.sort_unstable();
    left
}
