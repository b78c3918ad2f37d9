//! The modules of `src` depend on one another in one direction, as docs/architecture.md shows.

use crate::harness::root;
use std::path::{Path, PathBuf};

/// A module may use only those in the rows above its own.
const LAYERS: &[&[&str]] = &[
    &["limits", "numeric", "parallel", "source", "units"],
    &["diagnostic"],
    &["syntax"],
    &["catalog", "load"],
    &["check"],
    &["completion", "mechanics"],
    &["eval"],
    &["run"],
    &["report"],
    &["host"],
    &["lsp", "repl"],
    &["cli"],
    &["fuzz", "generated", "lib", "main"],
];

/// Mechanics knows nothing of text, so of the rows above it, it may use only these.
const USED_BY_MECHANICS: &[&str] = &["limits", "numeric", "parallel"];

fn layer_of(module: &str) -> usize {
    let layer = LAYERS.iter().position(|layer| layer.contains(&module));
    layer.unwrap_or_else(|| panic!("give `{module}` its place in LAYERS"))
}

fn rust_files(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            files.extend(rust_files(&path));
        } else if path.extension().is_some_and(|end| end == "rs") {
            files.push(path);
        }
    }
    files
}

/// The top-level modules that a file names after `crate::`, outside its tests.
fn modules_used(text: &str) -> Vec<&str> {
    let product = text.split("mod tests {").next().unwrap();

    let mut used = Vec::new();
    for rest in product.split("crate::").skip(1) {
        let paths = match rest.strip_prefix('{') {
            Some(list) => list.split('}').next().unwrap().split(',').collect(),
            None => vec![rest],
        };
        for path in paths {
            let mut words = path.trim().split(|c: char| !c.is_alphanumeric());
            used.extend(words.next());
        }
    }
    used
}

#[test]
fn modules_depend_in_one_direction() {
    let src = root().join("src");
    let mut uses = 0;
    for file in rust_files(&src) {
        // A unit test in a file of its own may run the whole program.
        let stem = file.file_stem().unwrap().to_str().unwrap();
        if stem == "tests" || stem.starts_with("every_") {
            continue;
        }

        let top = file.strip_prefix(&src).unwrap().iter().next().unwrap();
        let module = top.to_str().unwrap().trim_end_matches(".rs");
        let text = std::fs::read_to_string(&file).unwrap();
        for used in modules_used(&text) {
            let is_allowed = if module == "mechanics" {
                USED_BY_MECHANICS.contains(&used)
            } else {
                layer_of(used) < layer_of(module)
            };
            assert!(used == module || is_allowed, "{file:?} uses `{used}`");
            uses += 1;
        }
    }
    assert!(uses > 100);
}

#[test]
fn the_model_and_the_elastic_analysis_know_nothing_of_yielding() {
    for folder in ["model", "elastic", "network"] {
        for file in rust_files(&root().join("src/mechanics").join(folder)) {
            let text = std::fs::read_to_string(&file).unwrap();
            assert!(!text.contains("plastic::"), "{file:?}");
        }
    }
}
