//! Notices a table with one value a row.

use std::collections::HashSet;

use anyhow::{Result, bail};

use super::evidence::mostly_repeats;
use crate::input::advice::Advice;
use crate::input::vocabulary::{Meaning, is_sample_title, mentions, rank};

/// A long table under unknown titles has few columns of numbers. One with more holds repeated measures.
const MOST_NUMBERS: usize = 3;

/// The columns that are tried in pairs under unknown titles.
const KEYS_TRIED: usize = 6;

/// A column that could name samples or features.
pub struct Key<'k> {
    pub title: String,
    pub cells: Vec<&'k [u8]>,
}

impl Key<'_> {
    fn repeats(&self) -> bool {
        mostly_repeats(self.cells.iter().copied())
    }
}

/// Refuses a table that is long, with the option that reads it. `numbers` are the titles of its columns of numbers.
pub fn check(keys: &[Key<'_>], numbers: &[String]) -> Result<()> {
    let Some(titles) = by_titles(keys, numbers).or_else(|| by_pairs(keys, numbers)) else {
        return Ok(());
    };
    let mut value = titles.join(",");
    let views = likeliest(Meaning::LongView, keys, |key| &key.title);
    if let Some(view) = views.filter(|view| !titles.contains(&view.title.as_str())) {
        value = format!("{value},{}", view.title);
    }
    let problem = format!(
        "it seems to have one value a row, for each {} and {}",
        titles[0], titles[1]
    );
    bail!(Advice {
        problem,
        option: "--long",
        value,
        neutral: "no"
    })
}

fn likeliest<I>(meaning: Meaning, items: &[I], title: impl Fn(&I) -> &String) -> Option<&I> {
    let ranked = items
        .iter()
        .filter_map(|item| Some((rank(meaning, title(item).as_bytes())?, item)));
    ranked.min_by_key(|&(rank, _)| rank).map(|(_, item)| item)
}

fn by_titles<'t>(keys: &'t [Key<'_>], numbers: &'t [String]) -> Option<[&'t str; 3]> {
    let sample = likeliest(Meaning::LongSample, keys, |key| &key.title)?;
    let feature = likeliest(Meaning::LongFeature, keys, |key| &key.title)?;
    let value = likeliest(Meaning::LongValue, numbers, |title| title)?;
    if sample.repeats() || feature.repeats() {
        Some([&sample.title, &feature.title, value])
    } else {
        None
    }
}

/// Two columns that both repeat, though no two rows have the same pair.
fn by_pairs<'t>(keys: &'t [Key<'_>], numbers: &'t [String]) -> Option<[&'t str; 3]> {
    if numbers.len() > MOST_NUMBERS {
        return None;
    }
    let value = likeliest(Meaning::LongValue, numbers, |title| title).or(numbers.last())?;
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
