//! Centring, scaling and weighting, as learnt from the training samples.

use super::summary::Summary;
use crate::data::terms::Options;
use crate::traits::linalg::vector;
use crate::{Error, Result, Scalar, Warning};

/// How one view's entries were changed before the fit: column j became (x − `shift`ⱼ) · `factor`ⱼ.
#[derive(Clone, Debug, PartialEq)]
pub struct Preprocessing<T> {
    pub(crate) shift: Vec<T>,
    /// What rounding took off `shift`. Without it, columns with large means would keep a common
    /// constant part, on which the views could agree perfectly.
    pub(crate) remainder: Vec<T>,
    pub(crate) factor: Vec<T>,
}

impl<T: Scalar> Preprocessing<T> {
    /// What is subtracted from each column: its training mean, or 0 without centring.
    pub fn shift(&self) -> &[T] {
        &self.shift
    }

    /// What each column is then multiplied by: the inverse of its standard deviation (with n − 1),
    /// or 1 without scaling, times the view's weight. It is 0 for a column that was left out.
    pub fn factor(&self) -> &[T] {
        &self.factor
    }

    pub(crate) fn identity(columns: usize) -> Self {
        Self {
            shift: vec![T::zero(); columns],
            remainder: vec![T::zero(); columns],
            factor: vec![T::one(); columns],
        }
    }

    /// The columns that take part in the fit.
    pub(crate) fn kept(&self) -> Vec<usize> {
        let mut kept = Vec::with_capacity(self.factor.len());
        kept.extend((0..self.factor.len()).filter(|&j| self.factor[j] != T::zero()));
        kept
    }

    /// Learns the preprocessing of every view, and notes the columns that it leaves out.
    pub(crate) fn learn(
        summaries: &[Vec<Summary>],
        samples: usize,
        options: &Options<T>,
        warnings: &mut Vec<Warning>,
    ) -> Result<Vec<Self>> {
        let mut all = Vec::new();
        for (view, columns) in summaries.iter().enumerate() {
            let mut own = Self::unscreened(columns, samples, options);
            let left_out = (0..columns.len()).filter(|&j| own.factor[j] == T::zero());
            let (sparse, constant): (Vec<usize>, Vec<usize>) =
                left_out.partition(|&j| columns[j].is_mostly_missing(samples));
            if constant.len() + sparse.len() == columns.len() {
                return Err(Error::ConstantView { view });
            }
            if !sparse.is_empty() {
                warnings.push(Warning::MostlyMissing {
                    view,
                    columns: sparse,
                });
            }
            if !constant.is_empty() {
                warnings.push(Warning::ConstantColumns {
                    view,
                    columns: constant,
                });
            }
            if let Some(count) = options.screen {
                own.screen(columns, count);
            }
            all.push(own);
        }
        if options.balance {
            balance(&mut all, summaries);
        }
        Ok(all)
    }

    /// The centring and scaling of every column that can be used.
    fn unscreened(columns: &[Summary], samples: usize, options: &Options<T>) -> Self {
        let mut own = Self::identity(columns.len());
        for (j, column) in columns.iter().enumerate() {
            if options.center {
                own.shift[j] = T::of(column.mean());
                own.remainder[j] = T::of(column.origin - own.shift[j].as_f64() + column.offset);
            }
            if column.is_mostly_missing(samples) || column.is_constant::<T>() {
                own.factor[j] = T::zero();
            } else if options.scale {
                own.factor[j] = T::of(column.variance().sqrt().recip());
            }
        }
        own
    }

    /// Leaves out all but the `count` columns of greatest variance.
    fn screen(&mut self, columns: &[Summary], count: usize) {
        let variance = |(column, &factor): (&Summary, &T)| {
            if factor == T::zero() {
                0.0
            } else {
                column.variance()
            }
        };
        let variances: Vec<f64> = columns.iter().zip(&self.factor).map(variance).collect();
        vector::descending(&variances)
            .into_iter()
            .skip(count)
            .for_each(|j| self.factor[j] = T::zero());
    }

    /// The sum of squares that the columns which were screened out would have had, treated like the others.
    pub(crate) fn screened_out(
        &self,
        columns: &[Summary],
        samples: usize,
        options: &Options<T>,
    ) -> f64 {
        if options.screen.is_none() {
            return 0.0;
        }
        let all = Self::unscreened(columns, samples, options);
        let first = self.kept()[0];
        let view_weight = (self.factor[first] / all.factor[first]).as_f64();
        let screened_out = (0..columns.len()).filter(|&j| self.factor[j] == T::zero());
        screened_out
            .map(|j| all.squared_norm(j, &columns[j]))
            .sum::<f64>()
            * view_weight.powi(2)
    }

    /// The mean of xⱼ after preprocessing.
    pub(crate) fn mean(&self, j: usize, column: &Summary) -> f64 {
        self.offset(j, column) * self.factor[j].as_f64()
    }

    fn offset(&self, j: usize, column: &Summary) -> f64 {
        column.origin - self.shift[j].as_f64() + column.offset - self.remainder[j].as_f64()
    }

    /// ‖xⱼ‖² after preprocessing.
    pub(crate) fn squared_norm(&self, j: usize, column: &Summary) -> f64 {
        let offset = self.offset(j, column);
        (column.spread + column.count * offset * offset) * self.factor[j].as_f64().powi(2)
    }
}

/// Gives each view the same total variance, and keeps the sum over views.
fn balance<T: Scalar>(all: &mut [Preprocessing<T>], summaries: &[Vec<Summary>]) {
    let total = |(view, columns): (&Preprocessing<T>, &Vec<Summary>)| -> f64 {
        columns
            .iter()
            .zip(&view.factor)
            .filter(|(_, factor)| **factor != T::zero())
            .map(|(column, factor)| column.variance() * factor.as_f64().powi(2))
            .sum()
    };
    let totals: Vec<f64> = all.iter().zip(summaries).map(total).collect();
    let mean = totals.iter().sum::<f64>() / totals.len() as f64;
    for (view, total) in all.iter_mut().zip(totals) {
        vector::scale(&mut view.factor, T::of((mean / total).sqrt()));
    }
}
