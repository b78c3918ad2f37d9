//! The README and the docs are run, so they cannot drift from the product.

use crate::harness::{Folder, files_in, read, root};
use std::path::PathBuf;

fn pages() -> impl Iterator<Item = PathBuf> {
    files_in("docs", "md")
        .into_iter()
        .chain(["README.md".into(), "editors/README.md".into()])
}

/// Each fenced block, with the words after its opening fence.
fn blocks(text: &str) -> Vec<(&str, &str)> {
    text.split("\n```")
        .skip(1)
        .step_by(2)
        .filter_map(|block| block.split_once('\n'))
        .collect()
}

/// A `tor` block must solve, and a `tor error` block must not. A `text output` block after either is part of what it prints.
#[test]
fn every_tor_block_runs_and_prints_what_is_quoted() {
    let (folder, mut count) = (Folder::with(&[]), 0);
    for page in pages() {
        let (text, mut printed) = (read(&page), String::new());
        for (tag, body) in blocks(&text) {
            if tag.starts_with("tor") {
                folder.write("bar.tor", body);
                let output = folder.torsion(&["bar.tor"], "");
                assert_eq!(
                    output.status,
                    if tag == "tor error" { 2 } else { 0 },
                    "{page:?}:\n{body}\n{}{}",
                    output.stdout,
                    output.stderr
                );
                printed = output.stdout + &output.stderr;
                count += 1;
            }
            assert!(
                tag != "text output" || printed.contains(body),
                "{page:?} should quote from:\n{printed}"
            );
        }
    }
    assert!(count > 10);
}

#[test]
fn every_link_leads_to_a_file() {
    for page in pages() {
        let text = read(&page);
        for link in text
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split([')', '#']).next())
            .filter(|link| !link.starts_with("http"))
        {
            assert!(
                root().join(&page).parent().unwrap().join(link).exists(),
                "{page:?} links to {link}"
            );
        }
    }
}

#[test]
fn the_editors_grammar_knows_every_keyword() {
    let (grammar, reference) = (
        read("editors/vscode/torsion.tmLanguage.json"),
        read("docs/reference.md"),
    );
    let words: Vec<_> = grammar.split(['|', '(', ')']).collect();
    let statements = reference
        .split("\n## ")
        .find(|section| section.starts_with("Statements"))
        .unwrap();
    for keyword in statements.lines().filter_map(|line| line.split('`').nth(1)) {
        assert!(words.contains(&keyword), "{keyword}");
    }
}

#[test]
fn the_tutorial_is_what_the_prompt_prints() {
    let text = read("docs/tutorial.md");
    let lines = blocks(&text).into_iter().flat_map(|(_, body)| body.lines());
    let (typed, printed): (Vec<_>, Vec<_>) = lines.partition(|line| line.starts_with("> "));
    let entries: String = typed
        .iter()
        .map(|line| format!("{}\n", &line[2..]))
        .collect();
    assert_eq!(
        Folder::with(&[])
            .torsion(&[], &entries)
            .stdout
            .lines()
            .collect::<Vec<_>>(),
        printed
    );
}
