//! The normalisation of one view.

use super::view::View;
use crate::parallel::map;
use crate::{Error, Matrix, Normalization, Result, Scalar};

/// A normalisation, with what it has learnt from the training samples.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Normalizer {
    pub how: Normalization,
    /// The c of the centred log-ratio, and else 0.
    pub pseudocount: f64,
}

/// Entries in one thread's share, so that a task is worth its start.
const SHARE: usize = 1 << 16;

impl Normalizer {
    pub fn learn<T: Scalar>(how: Normalization, x: &Matrix<T>) -> Self {
        if how != Normalization::Clr {
            return Self { how, pseudocount: 0.0 };
        }
        let least = x.data().iter().filter(|&&x| x > T::zero()).map(|x| x.as_f64()).reduce(f64::min);
        // A view of zeros is constant with any c.
        Self { how, pseudocount: least.map_or(1.0, |least| (least / 2.0).max(f64::MIN_POSITIVE)) }
    }

    /// Normalises `x`, a copy of `view`, which is number `index`. Gaps stay gaps, and no row depends on another.
    pub(super) fn apply<T: Scalar>(&self, x: &mut Matrix<T>, view: &View<'_, T>, index: usize) -> Result<()> {
        self.check_entries(x, view, index)?;
        let divisors = |x: &Matrix<T>| -> Result<Vec<f64>> {
            let totals = row_totals(x);
            if let Some(row) = totals.iter().position(|total| total.count > 0 && total.sum == 0.0) {
                return Err(Error::ZeroSum {
                    view: index,
                    row: view.source_row(row),
                    normalization: self.how.to_string(),
                });
            }
            if totals.iter().any(|total| total.sum.is_infinite()) {
                return Err(Error::OutOfRange { view: index, scalar: T::NAME });
            }
            Ok(totals.into_iter().map(|total| total.sum).collect())
        };
        match self.how {
            Normalization::None => {}
            Normalization::Log1p => update(x, |_, x| x.ln_1p()),
            Normalization::LogCpm => {
                let sums = divisors(x)?;
                update(x, |row, x| (x / sums[row] * 1e6).ln_1p() / std::f64::consts::LN_2);
            }
            Normalization::LogCp10k => {
                let sums = divisors(x)?;
                update(x, |row, x| (x / sums[row] * 1e4).ln_1p());
            }
            Normalization::Clr => {
                update(x, |_, x| (x + self.pseudocount).ln());
                let means: Vec<f64> = row_totals(x).iter().map(|total| total.sum / total.count as f64).collect();
                update(x, |row, x| x - means[row]);
            }
        }
        Ok(())
    }

    fn check_entries<T: Scalar>(&self, x: &Matrix<T>, view: &View<'_, T>, index: usize) -> Result<()> {
        let (refused, needs) = match self.how {
            Normalization::None => return Ok(()),
            Normalization::Log1p => (x.data().iter().position(|&x| x <= -T::one()), "values above -1"),
            _ => (x.data().iter().position(|&x| x < T::zero()), "values of at least 0"),
        };
        let Some(place) = refused else { return Ok(()) };
        Err(Error::OutOfDomain {
            view: index,
            row: view.source_row(place % x.rows()),
            column: place / x.rows(),
            value: x.data()[place].as_f64(),
            normalization: self.how.to_string(),
            needs,
        })
    }
}

/// The observed entries of one row.
#[derive(Clone, Copy, Default)]
struct Total {
    sum: f64,
    count: usize,
}

fn row_totals<T: Scalar>(x: &Matrix<T>) -> Vec<Total> {
    let mut totals = vec![Total::default(); x.rows()];
    for column in (0..x.columns()).map(|j| x.column(j)) {
        for (total, x) in totals.iter_mut().zip(column).filter(|(_, x)| !x.is_nan()) {
            total.sum += x.as_f64();
            total.count += 1;
        }
    }
    totals
}

/// Replaces each entry by `f(row, entry)`.
fn update<T: Scalar>(x: &mut Matrix<T>, f: impl Fn(usize, f64) -> f64 + Sync) {
    let rows = x.rows();
    map(x.data_mut().chunks_mut(rows * SHARE.div_ceil(rows)), |columns| {
        for column in columns.chunks_mut(rows) {
            column.iter_mut().enumerate().for_each(|(row, x)| *x = T::of(f(row, x.as_f64())));
        }
    });
}
