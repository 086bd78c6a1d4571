//! Features at several ranks of a hierarchy, such as genera beside their species, of which the higher sum the lower.

use std::collections::HashMap;

use coca::{Scalar, Table as _};

use super::named::Table;
use crate::input::vocabulary::{Meaning, means, words};

/// The samples in which the sums are checked, from all along the table. More would not change the verdict.
const SAMPLES: usize = 20;

/// The share by which a total may differ from the sum of its parts, as rounded percentages do.
const ROUNDING: f64 = 0.01;

/// The share of the comparisons that must show a total.
const NEARLY_ALL: f64 = 0.95;

/// The ranks of a table's features.
pub struct Ranks {
    /// Each feature's rank, if it has one: a letter such as `s`, or its depth in a lineage without such letters.
    pub of_feature: Vec<Option<String>>,
    /// For each feature that has parts in the table, its position and theirs. Only a lineage shows these.
    families: Vec<(usize, Vec<usize>)>,
    /// Whether the ranks are only depths.
    are_depths: bool,
}

impl Ranks {
    /// Nothing if neither the features' names nor their annotation has ranks.
    pub fn of<T: Scalar>(table: &Table<T>) -> Option<Self> {
        let axis = table.sample_axis().other();
        let names = table.names(axis)?;
        let mut annotation = table.feature_annotation().into_iter();
        let column = annotation.find(|aside| means(Meaning::RankTitle, aside.name.as_bytes()));
        let has_lineages = |name: &String| name.contains(['|', ';']) || name.contains("__");
        if column.is_none() && !names.iter().any(has_lineages) {
            return None;
        }
        let lineages: Vec<Vec<&str>> = names.iter().map(|name| lineage(name)).collect();
        let families = families(&lineages);
        let letter = |feature: usize| rank_letter(lineages[feature].last()?).map(String::from);
        let are_depths =
            column.is_none() && families.iter().any(|&(total, _)| letter(total).is_none());
        let rank = |feature: usize| match column {
            Some(column) => {
                Some(short_form(&column.cells[feature])).filter(|rank| !rank.is_empty())
            }
            None if are_depths => Some(lineages[feature].len().to_string()),
            None => letter(feature),
        };
        Some(Self {
            of_feature: (0..names.len()).map(rank).collect(),
            families,
            are_depths,
        })
    }

    /// Each rank and its number of features, in the order in which they first appear.
    pub fn counts(&self) -> Vec<(&str, usize)> {
        let mut counts: Vec<(&str, usize)> = Vec::new();
        let mut places = HashMap::new();
        for rank in self.of_feature.iter().flatten() {
            let place = *places.entry(rank).or_insert(counts.len());
            if place == counts.len() {
                counts.push((rank, 0));
            }
            counts[place].1 += 1;
        }
        counts
    }

    /// Whether the numbers show that some features contain others. Names alone do not: a genus may hold only the
    /// reads that reached no species, and the protein group `P1;P2` is no part of `P1`.
    pub fn are_nested<T: Scalar>(&self, table: &Table<T>) -> bool {
        let (samples, _) = table.numbers.shape();
        let mut comparisons = Vec::new();
        for sample in (0..samples).step_by(samples.div_ceil(SAMPLES).max(1)) {
            let value = |feature: usize| table.numbers.entry(sample, feature).as_f64();
            if self.families.is_empty() {
                comparisons.extend(self.has_rank_above_largest(value));
            }
            for (total, parts) in &self.families {
                let parts = parts.iter().map(|&part| value(part));
                comparisons.extend(self.contains(value(*total), parts));
            }
        }
        let agreeing = comparisons.iter().filter(|&&agrees| agrees).count();
        agreeing > 0 && agreeing as f64 >= NEARLY_ALL * comparisons.len() as f64
    }

    /// Whether `total` contains its `parts`, unless gaps or zeros leave that open. A taxon is at least each of its
    /// parts, also as a logarithm. Names that do not say that they are taxa need the very sum.
    fn contains(&self, total: f64, parts: impl Iterator<Item = f64> + Clone) -> Option<bool> {
        let sum: f64 = parts.clone().sum();
        if total.is_nan() || sum.is_nan() || sum == 0.0 {
            return None;
        }
        if self.are_depths {
            return Some((total - sum).abs() <= ROUNDING * sum.abs());
        }
        Some(parts.fold(f64::MIN, f64::max) <= total + ROUNDING * total.abs())
    }

    /// Without lineages: whether another rank's sum is at least that of the rank with the most features.
    fn has_rank_above_largest(&self, value: impl Fn(usize) -> f64) -> Option<bool> {
        let counts = self.counts();
        let &(largest, _) = counts.iter().max_by_key(|&&(_, count)| count)?;
        let mut sums = HashMap::<&str, f64>::new();
        for (feature, rank) in self.of_feature.iter().enumerate() {
            if let Some(rank) = rank {
                *sums.entry(rank).or_default() += value(feature).max(0.0);
            }
        }
        let least = (1.0 - ROUNDING) * sums.remove(largest)?;
        (least > 0.0).then(|| sums.values().any(|&sum| sum >= least))
    }
}

/// A rank as its letter, so that `species`, `S` and `s` are one.
pub fn short_form(rank: &str) -> String {
    let rank = rank.trim_end_matches('_').to_lowercase();
    if words(Meaning::Rank).contains(&rank.as_str()) {
        rank[..1].into()
    } else {
        rank
    }
}

/// The `g` of `g__Bacteroides`.
fn rank_letter(taxon: &str) -> Option<&str> {
    let (letter, _) = taxon.split_once("__")?;
    let is_letter = letter.len() == 1 && letter.as_bytes()[0].is_ascii_lowercase();
    is_letter.then_some(letter)
}

/// The taxa of a name, from the highest. R writes a point for the bar or the semicolon between them.
fn lineage(name: &str) -> Vec<&str> {
    let mut taxa: Vec<&str> = Vec::new();
    if name.contains(['|', ';']) {
        taxa.extend(name.split(['|', ';']).map(str::trim));
    } else {
        let mut start = 0;
        for (point, _) in name.match_indices('.') {
            let next = name.get(point + 1..point + 4);
            if next.and_then(rank_letter).is_some() {
                taxa.push(name[start..point].trim_end_matches('.'));
                start = point + 1;
            }
        }
        taxa.push(&name[start..]);
    }
    taxa.retain(|taxon| !taxon.is_empty());
    taxa
}

/// Each feature whose lineage is another's but for that one's last taxon, with all such others.
fn families(lineages: &[Vec<&str>]) -> Vec<(usize, Vec<usize>)> {
    let positions: HashMap<&[&str], usize> = lineages.iter().map(Vec::as_slice).zip(0..).collect();
    let mut parts = vec![Vec::new(); lineages.len()];
    for (feature, lineage) in lineages.iter().enumerate() {
        if let [above @ .., _] = &lineage[..]
            && let Some(&total) = positions.get(above)
        {
            parts[total].push(feature);
        }
    }
    let all = parts.into_iter().enumerate();
    all.filter(|(_, parts)| !parts.is_empty()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lineage_is_split_however_it_was_joined() {
        for name in [
            "k__A|g__B.1",
            "k__A; g__B.1;",
            "k__A.g__B.1",
            "k__A..g__B.1",
        ] {
            assert_eq!(lineage(name), ["k__A", "g__B.1"], "{name}");
        }
    }
}
