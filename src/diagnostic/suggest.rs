//! Guesses at what a misspelt word was meant to be.

/// A word may have one slip of typing for each this many characters.
const CHARACTERS_PER_SLIP: usize = 3;
/// A longer word is matched only by case, since the cost of an edit distance grows as the square of
/// the length.
const LONGEST_WORD: usize = 64;

/// The candidate nearest to a word, if one is near enough to be a slip of typing.
///
/// Nearness is the optimal string alignment distance, ignoring case: a slip adds, drops or changes
/// a character, or swaps two neighbours. A tie goes to the candidate that sorts first, and the word
/// itself is never offered.
pub(crate) fn closest<'a>(
    word: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let lowercase = word.to_lowercase();
    let length = word.chars().count();
    let most_slips = if length > LONGEST_WORD {
        0
    } else {
        length / CHARACTERS_PER_SLIP
    };

    let mut near = Vec::new();
    for candidate in candidates {
        if candidate == word || candidate.chars().count().abs_diff(length) > most_slips {
            continue;
        }
        if let Some(slips) = slips_between(&lowercase, &candidate.to_lowercase(), most_slips) {
            near.push((slips, candidate));
        }
    }

    let (_, nearest) = near.into_iter().min()?;
    Some(nearest)
}

/// The edit distance between two words, if it is no more than `most`.
fn slips_between(word: &str, other: &str, most: usize) -> Option<usize> {
    if word == other {
        return Some(0);
    }
    if most == 0 {
        return None;
    }

    let slips = strsim::osa_distance(word, other);
    (slips <= most).then_some(slips)
}

/// Words quoted and joined as alternatives: "`a`, `b` or `c`".
pub(crate) fn either<S: AsRef<str>>(words: impl IntoIterator<Item = S>) -> String {
    let quoted: Vec<_> = words
        .into_iter()
        .map(|word| format!("`{}`", word.as_ref()))
        .collect();

    match quoted.split_last() {
        Some((only, [])) => only.clone(),
        Some((last, rest)) => format!("{} or {last}", rest.join(", ")),
        None => String::new(),
    }
}
