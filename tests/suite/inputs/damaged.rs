//! Examples with random damage. The harness fails on any crash; `tests/fuzz` looks for much longer.

use crate::harness::{examples, read, torsion};
use fastrand::Rng;

const STRAY_MARKS: [&str; 6] = ["", "(", "}", "\"", "é\u{200B}", ", "];
const AWKWARD_NUMBERS: [&str; 7] = ["0 ", "-1 ", "1e-9 ", "1e9 ", "1e-200 ", "1e200 ", "3 "];

/// The words of a text, each with the space or line end after it.
fn words_of(text: &str) -> Vec<&str> {
    text.split_inclusive([' ', '\n']).collect()
}

/// Replaces a number with an awkward one, or any word with another word or a stray mark.
fn damage<'a>(words: &mut [&'a str], vocabulary: &[&'a str], rng: &mut Rng) {
    let is_number = |&index: &usize| words[index].trim().parse::<f64>().is_ok();
    let numbers: Vec<_> = (0..words.len()).filter(is_number).collect();

    let any_word = rng.usize(..words.len());
    let roll = rng.u8(..5);
    let any_number = rng.choice(numbers);

    if roll == 0 {
        words[any_word] = rng.choice(vocabulary).unwrap();
    } else if let Some(index) = any_number
        && roll > 1
    {
        words[index] = rng.choice(AWKWARD_NUMBERS).unwrap();
    } else {
        words[any_word] = rng.choice(STRAY_MARKS).unwrap();
    }
}

#[test]
fn a_damaged_example_is_solved_or_refused() {
    let mut rng = Rng::with_seed(11);
    let texts: Vec<_> = examples().into_iter().map(read).collect();
    let vocabulary: Vec<_> = texts.iter().flat_map(|text| words_of(text)).collect();

    for _ in 0..300 {
        let mut words = words_of(rng.choice(&texts).unwrap());
        for _ in 0..rng.usize(1..4) {
            damage(&mut words, &vocabulary, &mut rng);
        }

        let source = words.concat();
        let format = rng.choice(["text", "html"]).unwrap();
        let output = torsion(&["-", "--steps", "--format", format], &source);

        assert_eq!(
            output.status == 2,
            output.stderr.contains("error["),
            "{source}"
        );
        for word in output
            .stdout
            .split(|character: char| !character.is_alphabetic())
        {
            assert!(word != "inf" && !word.contains("NaN"), "{source}");
        }
    }
}
