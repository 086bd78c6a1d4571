//! Which samples may change places in a shuffle.
//!
//! A shuffle must keep whatever makes rows alike in two views without any agreement. So a group of repeated measures moves
//! as a whole, and a row takes the place only of one with similar gaps: rows full of gaps are short in every view.
//! Where it can, a row also stays in its batch, since batches differ in spread as well as in mean.

use std::collections::BTreeMap;

use rand::seq::SliceRandom;

use crate::random::Rng;

/// Rows are alike if the number of observed entries in one is at least this share of that in the other. Their lengths
/// then differ by a tenth at most.
const SIMILAR_SHARE: f64 = 0.8;

/// Rows with exactly the same gaps are a batch if they are at least this many, and this share of all rows. Smaller sets
/// arise by chance in narrow views, and keeping them apart would only cost power.
const LEAST_BATCH: usize = 4;
const LEAST_BATCH_SHARE: f64 = 0.1;

/// With fewer arrangements than this, no p-value reaches 0.05.
const LEAST_ARRANGEMENTS: f64 = 20.0;

/// With this many, the arrangements do not limit a p-value of the usual 999 permutations.
const AMPLE_ARRANGEMENTS: f64 = 1000.0;

/// For each row of a view, a label that it shares with the rows of similar gaps. `width` is the number of columns.
pub fn kinds_of_gaps(gaps_by_row: &[Vec<usize>], width: usize) -> Vec<usize> {
    let mut by_pattern = BTreeMap::<&[usize], Vec<usize>>::new();
    gaps_by_row
        .iter()
        .enumerate()
        .for_each(|(row, gaps)| by_pattern.entry(gaps).or_default().push(row));
    let least = LEAST_BATCH.max((LEAST_BATCH_SHARE * gaps_by_row.len() as f64) as usize);

    let mut kinds = vec![0; gaps_by_row.len()];
    let mut count = 0;
    let mut others = Vec::new();
    for (gaps, rows) in by_pattern {
        if gaps.is_empty() || rows.len() < least {
            others.extend(rows);
        } else {
            count += 1;
            rows.iter().for_each(|&row| kinds[row] = count);
        }
    }

    // From the fullest row down, each kind takes the rows that are similar to its first.
    others.sort_by_key(|&row| gaps_by_row[row].len());
    let mut first = f64::INFINITY;
    for row in others {
        let observed = (width - gaps_by_row[row].len()) as f64;
        if observed < SIMILAR_SHARE * first {
            count += 1;
            first = observed;
        }
        kinds[row] = count;
    }
    kinds
}

/// The shuffles of one view.
pub struct Exchange {
    rows: usize,
    /// Lists of units that may change places. A unit is the rows of a group, or one row.
    blocks: Vec<Vec<Vec<usize>>>,
}

impl Exchange {
    /// Units may change places if their rows are, in order, of the same `kinds`. Rows in no unit stay where they are.
    pub fn new(units: &[Vec<usize>], kinds: &[usize]) -> Self {
        let units = units.iter().filter(|unit| !unit.is_empty());
        Self {
            rows: kinds.len(),
            blocks: blocks_by_label(units, kinds),
        }
    }

    /// Permutes only within the levels of each of the `covariates` in turn, where that leaves enough permutations.
    ///
    /// It does if it costs no more degrees of freedom than regressing out the permuted covariate would, or if half of them
    /// remain.
    pub fn stratified(mut self, covariates: &[Vec<usize>]) -> Self {
        let all_freedom = self.freedom();
        for levels in covariates {
            let split = |block: &Vec<Vec<usize>>| blocks_by_label(block, levels);
            let within = Self {
                rows: self.rows,
                blocks: self.blocks.iter().flat_map(split).collect(),
            };
            let contrasts = levels.iter().copied().max().unwrap_or(0);
            let is_cheap = self.freedom() - within.freedom() <= contrasts
                && within.arrangements() >= LEAST_ARRANGEMENTS;
            let leaves_plenty =
                2 * within.freedom() >= all_freedom && within.arrangements() >= AMPLE_ARRANGEMENTS;
            if is_cheap || leaves_plenty {
                self = within;
            }
        }
        self
    }

    /// The number of different permutations, the identity among them. It is infinite if it is beyond an `f64`.
    pub fn arrangements(&self) -> f64 {
        let factors = self.blocks.iter().flat_map(|block| 1..=block.len());
        factors.map(|factor| factor as f64).product()
    }

    /// The degrees of freedom among the units that a permutation can change.
    fn freedom(&self) -> usize {
        self.blocks.iter().map(|block| block.len() - 1).sum()
    }

    /// Whether every permutation leaves a `column` as it is.
    pub fn preserves<T: PartialEq>(&self, column: &[T]) -> bool {
        let mut neighbours = self.blocks.iter().flat_map(|block| block.windows(2));
        neighbours.all(|units| {
            let mut rows = units[0].iter().zip(&units[1]);
            rows.all(|(&first, &second)| column[first] == column[second])
        })
    }

    /// For each place, the row that a shuffle puts there.
    pub fn draw(&self, rng: &mut Rng) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.rows).collect();
        for block in &self.blocks {
            let mut sources: Vec<&Vec<usize>> = block.iter().collect();
            sources.shuffle(rng);
            for (&place, &row) in block.iter().flatten().zip(sources.into_iter().flatten()) {
                order[place] = row;
            }
        }
        order
    }
}

/// The lists of two or more `units` whose rows have, in order, the same `labels`.
fn blocks_by_label<'u>(
    units: impl IntoIterator<Item = &'u Vec<usize>>,
    labels: &[usize],
) -> Vec<Vec<Vec<usize>>> {
    let mut blocks = BTreeMap::<Vec<usize>, Vec<Vec<usize>>>::new();
    for unit in units {
        let pattern = unit.iter().map(|&row| labels[row]).collect();
        blocks.entry(pattern).or_default().push(unit.clone());
    }
    blocks
        .into_values()
        .filter(|block| block.len() > 1)
        .collect()
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::random::stream;

    #[test]
    fn groups_move_whole_and_only_among_those_of_their_size() {
        let exchange = Exchange::new(
            &[vec![0, 3], vec![1, 4], vec![2], vec![5], vec![6, 7, 8]],
            &[0; 9],
        );
        let seen: BTreeSet<Vec<usize>> = (0..100)
            .map(|task| exchange.draw(&mut stream(0, task)))
            .collect();
        let possible = [
            [0, 1, 2, 3, 4, 5],
            [1, 0, 2, 4, 3, 5],
            [0, 1, 5, 3, 4, 2],
            [1, 0, 5, 4, 3, 2],
        ];
        assert_eq!(
            seen,
            possible
                .iter()
                .map(|first| [&first[..], &[6, 7, 8]].concat())
                .collect()
        );
    }

    #[test]
    fn rows_stay_in_their_batch_unless_too_few_permutations_would_be_left() {
        let units: Vec<Vec<usize>> = (0..12).map(|row| vec![row]).collect();
        let batch: Vec<usize> = (0..12).map(|row| row / 4).collect();
        let lane: Vec<usize> = (0..12).map(|row| row % 4).collect();
        let exchange = Exchange::new(&units, &[0; 12]).stratified(&[batch.clone(), lane.clone()]);
        assert!(exchange.preserves(&batch) && !exchange.preserves(&lane));
        assert_eq!(exchange.arrangements(), 24.0 * 24.0 * 24.0);
    }

    #[test]
    fn rows_are_of_a_kind_if_they_are_a_batch_or_about_as_full() {
        let mut gaps = vec![
            vec![],
            vec![3],
            vec![0, 1, 2, 3, 4],
            vec![5, 6, 7, 8, 9],
            (0..10).collect(),
        ];
        gaps.extend(vec![vec![7]; 4]);
        assert_eq!(kinds_of_gaps(&gaps, 10), [2, 2, 3, 3, 4, 1, 1, 1, 1]);
    }
}
