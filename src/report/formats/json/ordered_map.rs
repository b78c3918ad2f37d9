//! A map from names to values that is serialised in the order in which the names were added.

use rustc_hash::FxHashMap;
use serde::{Serialize, Serializer};

#[derive(Debug)]
pub(crate) struct OrderedMap<T> {
    entries: Vec<Entry<T>>,
    /// Where each name is among the entries.
    positions: FxHashMap<String, usize>,
}

#[derive(Debug)]
struct Entry<T> {
    name: String,
    value: T,
}

impl<T> OrderedMap<T> {
    /// Gives a name its value. A name that is already there keeps its position.
    pub fn insert(&mut self, name: &str, value: T) {
        if let Some(&position) = self.positions.get(name) {
            self.entries[position].value = value;
            return;
        }

        let name = name.to_owned();
        self.positions.insert(name.clone(), self.entries.len());
        self.entries.push(Entry { name, value });
    }

    /// The value of a name, which is added with the default value if it is not there.
    pub fn get_or_default(&mut self, name: &str) -> &mut T
    where
        T: Default,
    {
        if !self.positions.contains_key(name) {
            self.insert(name, T::default());
        }
        &mut self.entries[self.positions[name]].value
    }
}

impl<T> Default for OrderedMap<T> {
    fn default() -> Self {
        Self {
            entries: Vec::new(),
            positions: FxHashMap::default(),
        }
    }
}

impl<T: Serialize> Serialize for OrderedMap<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.entries.iter().map(|entry| (&entry.name, &entry.value)))
    }
}
