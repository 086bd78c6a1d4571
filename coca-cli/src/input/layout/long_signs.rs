//! Notices a table with one value a row.

use std::collections::{HashMap, HashSet};

use anyhow::{Result, bail};

use super::evidence::mostly_repeats;
use crate::args::PerView;
use crate::input::advice::Advice;
use crate::input::vocabulary::{Meaning, is_sample_title, mentions, rank};

/// A long table under unknown titles has few columns of numbers. One with more holds repeated measures.
const MOST_NUMBERS: usize = 3;

/// The columns that are tried in pairs under unknown titles.
const KEYS_TRIED: usize = 6;

/// A column that could name samples or features, or hold their values.
pub struct Key<'k> {
    pub title: String,
    pub cells: Vec<&'k [u8]>,
}

impl Key<'_> {
    fn repeats(&self) -> bool {
        mostly_repeats(self.cells.iter().copied())
    }
}

/// Refuses a table that is long, with the option that reads it. The columns of `numbers` need not have their cells.
pub fn check(keys: &[Key<'_>], numbers: &[Key<'_>], per_view: &PerView) -> Result<()> {
    let Some(titles) = by_titles(keys, numbers).or_else(|| by_pairs(keys, numbers)) else {
        return Ok(());
    };
    let problem = format!(
        "it seems to have one value a row, for each {} and {}",
        titles[0], titles[1]
    );
    let mut columns = titles.to_vec();
    if let Some(view) = likeliest_first(Meaning::LongView, keys).first()
        && !titles.contains(&view.title.as_str())
    {
        columns.push(&view.title);
    }
    // A title is also found with a space in place of its comma, which would split the option.
    let columns: Vec<String> = columns
        .iter()
        .map(|title| title.replace(',', " "))
        .collect();
    bail!(Advice::unless(
        problem,
        "--long",
        columns.join(","),
        "no",
        per_view
    ))
}

/// The columns whose titles have the meaning.
fn likeliest_first<'c, 'k>(meaning: Meaning, columns: &'c [Key<'k>]) -> Vec<&'c Key<'k>> {
    let mut ranked: Vec<(usize, &Key<'_>)> = columns
        .iter()
        .filter_map(|column| Some((rank(meaning, column.title.as_bytes())?, column)))
        .collect();
    ranked.sort_by_key(|&(rank, _)| rank);
    ranked.into_iter().map(|(_, column)| column).collect()
}

/// A report may have proteins and their peptides, each with a quantity. The likeliest pair that fit each other is taken.
fn by_titles<'t>(keys: &'t [Key<'_>], numbers: &'t [Key<'_>]) -> Option<[&'t str; 3]> {
    let sample = *likeliest_first(Meaning::LongSample, keys).first()?;
    let features = likeliest_first(Meaning::LongFeature, keys);
    let values = likeliest_first(Meaning::LongValue, numbers);
    let likeliest = (*features.first()?, *values.first()?);
    if !sample.repeats() && !likeliest.0.repeats() {
        return None;
    }
    let mut pairs = features
        .iter()
        .flat_map(|&feature| values.iter().map(move |&value| (feature, value)));
    let (feature, value) = pairs
        .find(|&(feature, value)| has_one_value_each(sample, feature, value))
        .unwrap_or(likeliest);
    Some([&sample.title, &feature.title, &value.title])
}

/// Whether rows of the same sample and feature have the same value. A tenth may differ, as a repeated control sample does.
fn has_one_value_each(sample: &Key<'_>, feature: &Key<'_>, value: &Key<'_>) -> bool {
    let mut seen = HashMap::new();
    let rows = sample.cells.iter().zip(&feature.cells).zip(&value.cells);
    let differing = rows
        .filter(|&(pair, cell)| *seen.entry(pair).or_insert(cell) != cell)
        .count();
    10 * differing <= value.cells.len()
}

/// Two columns that both repeat, though no two rows have the same pair.
fn by_pairs<'t>(keys: &'t [Key<'_>], numbers: &'t [Key<'_>]) -> Option<[&'t str; 3]> {
    if numbers.len() > MOST_NUMBERS {
        return None;
    }
    let titled = likeliest_first(Meaning::LongValue, numbers);
    let value = &titled.first().copied().or(numbers.last())?.title;
    let repeating: Vec<&Key<'_>> = keys
        .iter()
        .take(KEYS_TRIED)
        .filter(|key| key.repeats())
        .collect();
    for (index, first) in repeating.iter().enumerate() {
        for second in &repeating[index + 1..] {
            let mut seen = HashSet::new();
            if first
                .cells
                .iter()
                .zip(&second.cells)
                .all(|pair| seen.insert(pair))
            {
                let is_turned = is_sample_title(second.title.as_bytes())
                    || mentions(&first.title, Meaning::FeatureWord)
                    || rank(Meaning::LongFeature, first.title.as_bytes()).is_some();
                let [sample, feature] = if is_turned {
                    [second, first]
                } else {
                    [first, second]
                };
                return Some([&sample.title, &feature.title, value]);
            }
        }
    }
    None
}
