//! The normalisation of one view.

use super::low_rank::LowRank;
use super::positives::Positives;
use super::view::View;
use crate::support::parallel::map;
use crate::{Error, Matrix, Normalization, Result, Scalar, SparseMatrix};

/// A normalisation, with what it has learnt from the training samples.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Normalizer {
    pub how: Normalization,
    /// The c of the centred log-ratio, and else 0.
    pub pseudocount: f64,
    /// The columns that the centred log-ratio leaves out, in increasing order: those that are 0 in every training
    /// sample. They take no part in a sample's mean, and become 0. Otherwise all would be copies of minus that mean.
    pub zero_columns: Vec<usize>,
}

/// Entries in one thread's share, so that a task is worth its start.
const SHARE: usize = 1 << 16;

/// Rows of a sparse view in one thread's share.
const SPARSE_SHARE: usize = 128;

impl Normalizer {
    /// One that has learnt nothing, which is all that any but the centred log-ratio needs.
    pub fn new(how: Normalization) -> Self {
        Self {
            how,
            ..Self::default()
        }
    }

    /// `positives` reads the training samples, and is called only if that is needed.
    pub(super) fn learn(how: Normalization, positives: impl FnOnce() -> Positives) -> Self {
        if how != Normalization::Clr {
            return Self::new(how);
        }
        let Positives { least, in_column } = positives();
        Self {
            how,
            // A view of zeros is constant with any c.
            pseudocount: least.map_or(1.0, |least| (least / 2.0).max(f64::MIN_POSITIVE)),
            zero_columns: (0..in_column.len()).filter(|&j| !in_column[j]).collect(),
        }
    }

    /// For each of so many columns, whether it is normalised and not left out.
    fn included(&self, columns: usize) -> Vec<bool> {
        (0..columns)
            .map(|j| self.zero_columns.binary_search(&j).is_err())
            .collect()
    }

    fn divides_by_sum(&self) -> bool {
        matches!(self.how, Normalization::LogCpm | Normalization::LogCp10k)
    }

    /// What becomes of `x` in a row that has this `sum`. The centred log-ratio has yet to lose the row's mean.
    #[inline]
    fn logarithm(&self, x: f64, sum: f64) -> f64 {
        match self.how {
            Normalization::None => x,
            Normalization::Log1p => x.ln_1p(),
            Normalization::LogCpm => (x / sum * 1e6).ln_1p() / std::f64::consts::LN_2,
            Normalization::LogCp10k => (x / sum * 1e4).ln_1p(),
            Normalization::Clr => (x + self.pseudocount).ln(),
        }
    }

    /// Normalises `x`, a copy of `view`, which is number `index`. Gaps stay gaps, and no row depends on another.
    pub(super) fn apply<T: Scalar>(
        &self,
        x: &mut Matrix<T>,
        view: &View<'_, T>,
        index: usize,
    ) -> Result<()> {
        if self.how == Normalization::None {
            return Ok(());
        }
        if let Some(place) = x.data().iter().position(|&x| self.refuses(x)) {
            return Err(self.refusal(view, index, place % x.rows(), place / x.rows()));
        }
        let included = self.included(x.columns());
        let totals = if self.divides_by_sum() {
            row_totals(x, &included)
        } else {
            vec![Total::default(); x.rows()]
        };
        self.check_totals(&totals, view, index)?;
        update(x, |row, x| self.logarithm(x, totals[row].sum));
        if self.how == Normalization::Clr {
            let means: Vec<f64> = row_totals(x, &included)
                .iter()
                .map(|total| total.sum / total.count as f64)
                .collect();
            update(x, |row, x| x - means[row]);
            for j in (0..x.columns()).filter(|&j| !included[j]) {
                let observed = x.column_mut(j).iter_mut().filter(|x| !x.is_nan());
                observed.for_each(|x| *x = T::zero());
            }
        }
        Ok(())
    }

    /// The same for `x`, a sparse copy by rows without gaps. Its zeros stay zeros, so the centred log-ratio's row means
    /// are not subtracted here. They become the result's low-rank correction.
    pub(super) fn apply_sparse<'a, T: Scalar>(
        &self,
        mut x: SparseMatrix<T>,
        view: &View<'_, T>,
        index: usize,
    ) -> Result<View<'a, T>> {
        if x.view().values.iter().any(|&x| self.refuses(x)) {
            let refused = x.view().entries().filter(|&(.., x)| self.refuses(x));
            let (column, row) = refused
                .map(|(row, column, _)| (column, row))
                .min()
                .unwrap_or_default();
            return Err(self.refusal(view, index, row, column));
        }
        let included = self.included(view.columns());
        let columns = included.iter().filter(|&&is_included| is_included).count();
        if columns < view.columns() {
            clear_columns(&mut x, &included);
        }
        let total = |row: &[T]| Total {
            sum: T::power_sums(row, 0.0).0,
            count: columns,
        };
        let mut rows = x.lines_mut();
        let totals: Vec<Total> = rows.iter().map(|row| total(row)).collect();
        self.check_totals(&totals, view, index)?;
        let of_zero = self.logarithm(0.0, 1.0);
        map(
            rows.chunks_mut(SPARSE_SHARE)
                .zip(totals.chunks(SPARSE_SHARE)),
            |(rows, totals)| {
                for (row, total) in rows.iter_mut().zip(totals) {
                    row.iter_mut()
                        .for_each(|x| *x = T::of(self.logarithm(x.as_f64(), total.sum) - of_zero));
                }
            },
        );
        if self.how != Normalization::Clr {
            return Ok(View::new(x));
        }
        let means = Matrix::from_fn(rows.len(), 1, |row, _| {
            T::of(total(rows[row]).sum / columns.max(1) as f64)
        });
        Ok(View::new(x).less(LowRank {
            left: means,
            right: Matrix::from_fn(1, included.len(), |_, j| T::of(f64::from(included[j]))),
        }))
    }

    fn refuses<T: Scalar>(&self, x: T) -> bool {
        if self.how == Normalization::Log1p {
            x <= -T::one()
        } else {
            x < T::zero()
        }
    }

    fn refusal<T: Scalar>(
        &self,
        view: &View<'_, T>,
        index: usize,
        row: usize,
        column: usize,
    ) -> Error {
        Error::OutOfDomain {
            view: index,
            row: view.source_row(row),
            column,
            value: view.entry(row, column).as_f64(),
            normalization: self.how.to_string(),
            needs: if self.how == Normalization::Log1p {
                "values above -1"
            } else {
                "values of at least 0"
            },
        }
    }

    /// Refuses rows that cannot be divided by their sums.
    fn check_totals<T: Scalar>(
        &self,
        totals: &[Total],
        view: &View<'_, T>,
        index: usize,
    ) -> Result<()> {
        if !self.divides_by_sum() {
            return Ok(());
        }
        if let Some(row) = totals
            .iter()
            .position(|total| total.count > 0 && total.sum == 0.0)
        {
            return Err(Error::ZeroSum {
                view: index,
                row: view.source_row(row),
                normalization: self.how.to_string(),
            });
        }
        if totals.iter().any(|total| total.sum.is_infinite()) {
            return Err(Error::OutOfRange {
                view: index,
                scalar: T::NAME,
            });
        }
        Ok(())
    }
}

/// Sets the stored entries to 0 in the columns that are not `included`.
fn clear_columns<T: Scalar>(x: &mut SparseMatrix<T>, included: &[bool]) {
    let stays: Vec<bool> = x.view().entries().map(|(_, j, _)| included[j]).collect();
    for (value, stays) in x.lines_mut().into_iter().flatten().zip(stays) {
        if !stays {
            *value = T::zero();
        }
    }
}

/// The observed entries of one row.
#[derive(Clone, Copy, Default)]
struct Total {
    sum: f64,
    count: usize,
}

fn row_totals<T: Scalar>(x: &Matrix<T>, included: &[bool]) -> Vec<Total> {
    let mut totals = vec![Total::default(); x.rows()];
    for column in (0..x.columns())
        .filter(|&j| included[j])
        .map(|j| x.column(j))
    {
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
    map(
        x.data_mut().chunks_mut(rows * SHARE.div_ceil(rows)),
        |columns| {
            for column in columns.chunks_mut(rows) {
                column
                    .iter_mut()
                    .enumerate()
                    .for_each(|(row, x)| *x = T::of(f(row, x.as_f64())));
            }
        },
    );
}
