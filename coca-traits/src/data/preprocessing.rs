//! Centring, scaling and weighting, as learnt from the training samples.

use super::columns::Summary;
use crate::linalg::vector;
use crate::terms::Options;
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
        Self { shift: vec![T::zero(); columns], remainder: vec![T::zero(); columns], factor: vec![T::one(); columns] }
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
            let (mut constant, mut sparse) = (Vec::new(), Vec::new());
            let factor = columns.iter().enumerate().map(|(j, column)| match column.is_constant::<T>() {
                _ if column.is_mostly_missing(samples) => {
                    sparse.push(j);
                    T::zero()
                }
                true => {
                    constant.push(j);
                    T::zero()
                }
                false if options.scale => T::of(column.variance().sqrt().recip()),
                false => T::one(),
            });
            let mut factor: Vec<T> = factor.collect();
            if let Some(count) = options.screen {
                let variances: Vec<f64> = columns
                    .iter()
                    .zip(&factor)
                    .map(|(c, &f)| if f == T::zero() { 0.0 } else { c.variance() })
                    .collect();
                vector::descending(&variances).into_iter().skip(count).for_each(|j| factor[j] = T::zero());
            }
            let split = |column: &Summary| {
                let shift = T::of(column.mean());
                if options.center {
                    (shift, T::of(column.origin - shift.as_f64() + column.offset))
                } else {
                    Default::default()
                }
            };
            let (shift, remainder) = columns.iter().map(split).unzip();
            all.push(Self { shift, remainder, factor });
            if constant.len() + sparse.len() == columns.len() {
                return Err(Error::ConstantView { view });
            }
            if !sparse.is_empty() {
                warnings.push(Warning::MostlyMissing { view, columns: sparse });
            }
            if !constant.is_empty() {
                warnings.push(Warning::ConstantColumns { view, columns: constant });
            }
        }
        if options.balance {
            balance(&mut all, summaries);
        }
        Ok(all)
    }

    /// ‖xⱼ‖² after preprocessing.
    pub(crate) fn squared_norm(&self, j: usize, column: &Summary) -> f64 {
        let offset = column.origin - self.shift[j].as_f64() + column.offset - self.remainder[j].as_f64();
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
