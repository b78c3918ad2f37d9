//! Guesses at what a misspelt word was meant to be.

/// The candidate nearest to a word, if one is near enough to be a slip of typing.
pub(crate) fn closest<'a>(
    word: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let lower = word.to_lowercase();
    let length = word.chars().count();
    let allowed = if length > 64 { 0 } else { length / 3 };
    let near = |candidate: &&str| {
        *candidate != word && candidate.chars().count().abs_diff(length) <= allowed
    };
    let scored = |candidate: &'a str| {
        let candidate_lower = candidate.to_lowercase();
        let distance = if allowed == 0 {
            usize::from(lower != candidate_lower)
        } else {
            strsim::osa_distance(&lower, &candidate_lower)
        };
        (distance, candidate)
    };
    let best = candidates.into_iter().filter(near).map(scored).min()?;
    (best.0 <= allowed).then_some(best.1)
}

/// Words quoted and joined as alternatives: "`a`, `b` or `c`".
pub(crate) fn either<S: AsRef<str>>(words: impl IntoIterator<Item = S>) -> String {
    let quoted: Vec<_> = words
        .into_iter()
        .map(|word| format!("`{}`", word.as_ref()))
        .collect();
    match quoted.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, rest)) => format!("{} or {last}", rest.join(", ")),
        None => String::new(),
    }
}
