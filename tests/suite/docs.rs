//! The README and the docs are run, so they cannot drift from the product.

use crate::harness::{Folder, files_in, read, root};
use std::path::PathBuf;

fn pages() -> Vec<PathBuf> {
    let mut pages = files_in("docs", "md");
    pages.push("README.md".into());
    pages.push("editors/README.md".into());
    pages
}

/// A fenced block of Markdown.
struct Block<'a> {
    /// The words after its opening fence.
    tag: &'a str,
    body: &'a str,
}

fn blocks(text: &str) -> Vec<Block<'_>> {
    // The pieces between fences are prose and code in turn.
    let fenced = text.split("\n```").skip(1).step_by(2);
    fenced
        .filter_map(|block| block.split_once('\n'))
        .map(|(tag, body)| Block { tag, body })
        .collect()
}

/// A `tor` block must solve, and a `tor error` block must not. A `text output` block after either
/// is part of what it prints.
#[test]
fn every_tor_block_runs_and_prints_what_is_quoted() {
    let folder = Folder::empty();
    let mut blocks_run = 0;

    for page in pages() {
        let text = read(&page);
        let mut printed = String::new();
        for Block { tag, body } in blocks(&text) {
            if tag.starts_with("tor") {
                folder.write("bar.tor", body);
                let output = folder.torsion(&["bar.tor"], "");
                printed = output.stdout + &output.stderr;

                let wanted_status = if tag == "tor error" { 2 } else { 0 };
                assert_eq!(output.status, wanted_status, "{page:?}:\n{body}\n{printed}");
                blocks_run += 1;
            } else if tag == "text output" {
                assert!(
                    printed.contains(body),
                    "{page:?} should quote from:\n{printed}"
                );
            }
        }
    }
    assert!(blocks_run > 10);
}

#[test]
fn every_link_leads_to_a_file() {
    for page in pages() {
        let folder = root().join(page.parent().unwrap());
        for after_label in read(&page).split("](").skip(1) {
            let link = after_label.split([')', '#']).next().unwrap();
            if !link.starts_with("http") {
                assert!(folder.join(link).exists(), "{page:?} links to {link}");
            }
        }
    }
}

#[test]
fn the_tutorial_is_what_the_prompt_prints() {
    let tutorial = read("docs/tutorial.md");
    let mut typed = String::new();
    let mut quoted = Vec::new();
    for line in blocks(&tutorial)
        .iter()
        .flat_map(|block| block.body.lines())
    {
        match line.strip_prefix("> ") {
            Some(entry) => typed += &format!("{entry}\n"),
            None => quoted.push(line),
        }
    }

    let printed = Folder::empty().torsion(&[], &typed).stdout;
    assert_eq!(printed.lines().collect::<Vec<_>>(), quoted);
}
