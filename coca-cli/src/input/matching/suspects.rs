//! The features that could be a column about the samples in another form.
//!
//! A measured feature is ruled out by its first few samples, but one that is nearly all zeros only by the last. So in a
//! sparse table the suspects are found from the stored entries, in one pass.

use coca::{Scalar, Table as _};
use coca_analysis::screening::recoding::MOST_CODES;

use crate::input::numbers::Numbers;
use crate::input::outcome::Outcome;

/// Where a feature is not zero.
#[derive(Clone, Default)]
struct Support {
    samples: usize,
    /// The class of the first of those, and how many are of that class.
    class: Option<usize>,
    in_class: usize,
    has_gap: bool,
}

/// Whether each feature is a suspect. `positions` are the table's samples, in the order of `column`.
pub fn find<T: Scalar>(numbers: &Numbers<T>, positions: &[usize], column: &Outcome) -> Vec<bool> {
    let (_, features) = numbers.shape();
    let Some(sparse) = numbers.stored() else {
        return vec![true; features];
    };
    let classes = column.classes();
    let is_known =
        |&sample: &usize| !column.cells[sample].is_empty() && !sparse.is_blank(positions[sample]);
    let known: Vec<usize> = (0..positions.len()).filter(is_known).collect();
    let mut sizes = vec![0; classes.names.len()];
    known
        .iter()
        .for_each(|&sample| sizes[classes.labels[sample]] += 1);

    let mut supports = vec![Support::default(); features];
    let rows: Vec<usize> = known.iter().map(|&sample| positions[sample]).collect();
    sparse.for_each_stored(&rows, |place, feature, value| {
        let support = &mut supports[feature];
        let class = classes.labels[known[place]];
        support.has_gap |= value.is_nan();
        if value != T::zero() {
            support.samples += 1;
            support.in_class += usize::from(*support.class.get_or_insert(class) == class);
        }
    });

    // With more classes than are coded, a copy is a rescaled number, which is zero for hardly more than one of them.
    let outside_largest = known.len() - sizes.iter().max().unwrap_or(&0);
    let fewest = if sizes.len() > MOST_CODES + 1 {
        outside_largest / 2
    } else {
        0
    };
    let fills_class = |support: &Support| {
        support
            .class
            .is_some_and(|class| support.in_class == sizes[class])
    };
    supports
        .iter()
        .map(|support| support.has_gap || fills_class(support) && support.samples >= fewest)
        .collect()
}

#[cfg(test)]
mod tests {
    use coca::SparseMatrix;

    use super::*;

    #[test]
    fn a_feature_that_is_zero_in_part_of_a_class_is_no_suspect() {
        let entries = [
            (0, 0, 1.0),
            (1, 0, 1.0),
            (0, 1, 1.0),
            (2, 1, 1.0),
            (3, 1, 1.0),
        ];
        let numbers = Numbers::from(SparseMatrix::from_entries(4, 3, entries).unwrap());
        let column = Outcome::new(
            "y".into(),
            ["p", "p", "q", "q"].map(String::from).into(),
            None,
        );
        assert_eq!(find(&numbers, &[0, 1, 2, 3], &column), [true, false, false]);
    }
}
