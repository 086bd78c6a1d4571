//! Values of a column about the samples that are one level in several spellings, such as `wt`, `WT` and `wt.`.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};

use unicode_normalization::UnicodeNormalization;

use super::cell::is_integer;
use super::outcome::Outcome;
use crate::wording::{counted, some_of};

/// Characters that take no room: the soft hyphen, the zero-width ones, the marks of direction and the byte-order mark.
const INVISIBLE: [char; 8] = [
    '\u{ad}', '\u{200b}', '\u{200c}', '\u{200d}', '\u{200e}', '\u{200f}', '\u{2060}', '\u{feff}',
];

/// A text without what typing it again could change: its Unicode form, its case, what stands between its words, and a
/// full stop at its end. Signs stay, since `CD4+` is not `CD4-`.
pub fn plain_spelling(text: &str) -> String {
    words_of(text).to_lowercase()
}

/// The place of `wanted` among the `titles`, or else of the only other spelling of it.
pub fn find_title(titles: &[String], wanted: &str) -> Option<usize> {
    if let Some(exact) = titles.iter().position(|title| title == wanted) {
        return Some(exact);
    }
    let plain = plain_spelling(wanted);
    let mut alike = (0..titles.len()).filter(|&place| plain_spelling(&titles[place]) == plain);
    alike.next().filter(|_| alike.next().is_none())
}

/// The text in one Unicode form, with one space between its words.
fn words_of(text: &str) -> String {
    let characters: Vec<char> = text
        .nfkc()
        .filter(|character| !INVISIBLE.contains(character))
        .map(|character| match character {
            '\u{2010}'..='\u{2015}' | '\u{2212}' => '-',
            '\u{2018}' | '\u{2019}' => '\'',
            other => other,
        })
        .collect();
    let mut spaced = String::new();
    for (at, &character) in characters.iter().enumerate() {
        let before = at.checked_sub(1).map(|before| characters[before]);
        let after = characters.get(at + 1).copied();
        let separates = match character {
            '_' | ';' => true,
            '.' | ',' => !after.is_some_and(char::is_numeric),
            '-' => {
                before.is_some_and(char::is_alphabetic) && after.is_some_and(char::is_alphabetic)
            }
            _ => false,
        };
        spaced.push(if separates { ' ' } else { character });
    }
    let words: Vec<&str> = spaced.split_whitespace().collect();
    if words.is_empty() {
        return text.into();
    }
    words.join(" ")
}

/// What the spellings of one level share. Case counts in genotypes, which are written as `AA`, `Aa` and `aa`.
fn level_key(value: &str) -> String {
    if let Some(whole) = value.strip_suffix(".0").filter(|whole| is_integer(whole)) {
        return whole.into();
    }
    let words = words_of(value);
    if is_genotype(&words) {
        words
    } else {
        words.to_lowercase()
    }
}

/// Whether the text is pairs of the same letter, as in `Aa`, `A/a` and `AaBb`.
fn is_genotype(text: &str) -> bool {
    let alleles: Vec<char> = text.chars().filter(|c| !"/| ".contains(*c)).collect();
    alleles.chunks(2).all(|pair| match pair {
        [first, second] => first.is_ascii_alphabetic() && first.eq_ignore_ascii_case(second),
        _ => false,
    })
}

/// Gives each level one spelling, and returns a warning if that changed a cell. A level is spelled as it is among the
/// `known` ones of a model, and else as most samples have it.
pub fn merge(column: &mut Outcome, known: &[String]) -> Option<String> {
    let is_numeric = column.numbers().is_some();
    let mut spellings = BTreeMap::<String, Vec<(&str, usize)>>::new();
    for (value, count) in column.counts() {
        // Of numbers, only 1 and 1.0 can be two spellings.
        let key = if is_numeric && !value.ends_with(".0") {
            value.into()
        } else {
            level_key(value)
        };
        spellings.entry(key).or_default().push((value, count));
    }
    let known_by_key: HashMap<String, &str> = known
        .iter()
        .map(|level| (level_key(level), level.as_str()))
        .collect();

    let mut changes = HashMap::<String, String>::new();
    let mut described = Vec::new();
    for (key, mut values) in spellings {
        values.sort_by_key(|&(_, count)| Reverse(count));
        let usual = known_by_key.get(&key).copied().unwrap_or(values[0].0);
        for (value, count) in values {
            if value != usual && !known.iter().any(|level| level == value) {
                let samples = counted(count, "sample");
                described.push(format!("\"{value}\" ({samples}) as \"{usual}\""));
                changes.insert(value.into(), usual.into());
            }
        }
    }
    if changes.is_empty() {
        return None;
    }
    for cell in &mut column.cells {
        if let Some(usual) = changes.get(cell) {
            cell.clone_from(usual);
        }
    }
    if is_numeric {
        return None;
    }
    Some(format!(
        "{}: took {}, which differs only in case, punctuation or Unicode form; --exact-levels keeps such values apart",
        column.name,
        some_of(described)
    ))
}

/// The warning about a covariate's levels that only one sample has, as a mistyped one does.
pub fn lone_levels(column: &Outcome) -> Option<String> {
    let counts = column.counts().into_iter();
    let lone: Vec<&str> = counts
        .filter(|&(_, count)| count == 1)
        .map(|(level, _)| level)
        .collect();
    if lone.is_empty() {
        return None;
    }
    Some(format!(
        "the covariate {} has {} with only one sample, of which adjusting leaves nothing: {}",
        column.name,
        counted(lone.len(), "level"),
        some_of(lone)
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn merged(cells: &[&str], known: &[&str]) -> Vec<String> {
        let strings = |texts: &[&str]| Vec::from_iter(texts.iter().map(|text| text.to_string()));
        let mut column = Outcome::new("y".into(), strings(cells), None);
        merge(&mut column, &strings(known));
        column.cells
    }

    #[test]
    fn the_commonest_spelling_is_taken() {
        let cells = ["WT", "wt", "wt", "wt.", "ｗｔ", "w\u{200b}t"];
        assert_eq!(merged(&cells, &[]), ["wt"; 6]);
        let cells = ["wild-type", "Wild type", "wild_type", "wild_type"];
        assert_eq!(merged(&cells, &[]), ["wild_type"; 4]);
        assert_eq!(merged(&["é", "e\u{301}", "é"], &[]), ["é"; 3]);
        assert_eq!(merged(&["1", "1.0", "1", "2"], &[]), ["1", "1", "1", "2"]);
    }

    #[test]
    fn signs_numbers_accents_and_alleles_keep_levels_apart() {
        for cells in [
            &["CD4+", "CD4-", "CD4", "+/+", "+/-"][..],
            &["1.5 mg", "15 mg", ".5 mg", "5 mg", "-5 mg"],
            &["1.1", "1.10", "11", "011"],
            &["AA", "Aa", "aa", "AaBb", "aabb", "A/a", "a/a"],
            &["cote", "côte", "_", ";"],
        ] {
            assert_eq!(merged(cells, &[]), cells);
        }
    }

    #[test]
    fn a_models_spellings_win_and_stay_apart() {
        assert_eq!(merged(&["WT", "WT", "wt"], &["wt", "ko"]), ["wt"; 3]);
        assert_eq!(merged(&["WT", "wt"], &["wt", "WT"]), ["WT", "wt"]);
    }
}
