//! The library's side of the passes that a caller computes.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

use super::pass::{Pass, Request, Standardization};
use super::sums::{Sums, check_features};
use crate::data::block::Block;
use crate::data::normalizer::Normalizer;
use crate::data::summary::Summary;
use crate::data::terms::{Options, for_each_view};
use crate::support::error::require;
use crate::traits::linalg::{Linalg, vector};
use crate::{Error, Matrix, Normalization, Parameter, Result, Scalar};

/// The caller's function, which takes a pass over all the rows.
type Compute<'a, T> = Box<dyn Fn(&Pass<T>) -> Result<Sums> + Send + Sync + 'a>;

/// Data that is known only by passes. One is made at a time.
pub struct Source<'a, T> {
    compute: Compute<'a, T>,
    passes: AtomicUsize,
    linalg: Linalg<T>,
    pub(crate) normalizers: Vec<Normalizer>,
    /// The result of the pass for the summaries. Every later pass must find the same numbers of samples and features.
    first: Sums,
}

impl<'a, T: Scalar> Source<'a, T> {
    /// Learns the normalisation and the summaries of the columns, in one pass or two.
    pub fn new(
        compute: impl FnMut(&Pass<T>) -> Result<Sums> + Send + 'a,
        options: &Options<T>,
    ) -> Result<Self> {
        let unlearnt = options
            .normalize
            .iter()
            .map(|&how| Normalizer::new(how))
            .collect();
        let mut source = Self::unread(compute, options.linalg()?, unlearnt);
        if options.normalize.contains(&Normalization::Clr) {
            let positives = source.ask(Request::Positives)?.positives;
            let hows = for_each_view(&options.normalize, positives.len())?;
            source.normalizers = hows
                .into_iter()
                .zip(positives)
                .map(|(how, own)| Normalizer::learn(how, || own))
                .collect();
        }
        source.summarized()
    }

    /// Other samples, normalised as these are.
    pub fn beside<'b>(
        &self,
        compute: impl FnMut(&Pass<T>) -> Result<Sums> + Send + 'b,
    ) -> Result<Source<'b, T>> {
        let other =
            Source::unread(compute, self.linalg.clone(), self.normalizers.clone()).summarized()?;
        check_features(&self.first.features, other.first.features.iter().copied())?;
        Ok(other)
    }

    fn unread(
        compute: impl FnMut(&Pass<T>) -> Result<Sums> + Send + 'a,
        linalg: Linalg<T>,
        normalizers: Vec<Normalizer>,
    ) -> Self {
        let compute = Mutex::new(compute);
        Self {
            compute: Box::new(move |pass| {
                compute.lock().unwrap_or_else(PoisonError::into_inner)(pass)
            }),
            passes: AtomicUsize::new(0),
            linalg,
            normalizers,
            first: Sums::default(),
        }
    }

    fn summarized(mut self) -> Result<Self> {
        self.first = self.ask(Request::Summaries)?;
        let Sums {
            features,
            summaries,
            ..
        } = &self.first;
        let columns = features
            .iter()
            .fold(0, |sum: usize, &own| sum.saturating_add(own));
        Error::check_count("columns in the sums of a pass", columns, summaries.len())?;
        if features.len() < 2 {
            return Err(Error::TooFewViews {
                found: features.len(),
            });
        }
        self.normalizers = for_each_view(&self.normalizers, features.len())?;
        Ok(self)
    }

    fn ask(&self, request: Request<T>) -> Result<Sums> {
        let number = self.passes.fetch_add(1, Ordering::Relaxed);
        let pass = Pass {
            number,
            normalizers: self.normalizers.clone(),
            request,
            linalg: Some(self.linalg.clone()),
        };
        let sums = (self.compute)(&pass)?;
        Error::check_samples(2, sums.samples)?;
        require(
            sums.pass == number,
            Parameter::Passes,
            "of the pass that was asked for",
            "of an earlier one",
        )?;
        Ok(sums)
    }

    /// The matrix that a pass finds, which must have read the same samples as the first.
    fn matrix(&self, request: Request<T>, rows: usize, columns: usize) -> Result<Matrix<T>> {
        let sums = self.ask(request)?;
        Error::check_count("samples in every pass", self.first.samples, sums.samples)?;
        check_features(&self.first.features, sums.features.iter().copied())?;
        Error::check_count(
            "numbers in the sums of a pass",
            rows * columns,
            sums.products.len(),
        )?;
        let matrix = Matrix::from_fn(rows, columns, |i, j| T::of(sums.products[i + j * rows]));
        require(
            vector::is_finite(matrix.data()),
            Parameter::Passes,
            "finite, as in the first pass",
            "not",
        )?;
        Ok(matrix)
    }

    /// The number of samples.
    pub fn samples(&self) -> usize {
        self.first.samples
    }

    /// The entries that a pass reads.
    pub fn entries(&self) -> f64 {
        self.first.entries
    }

    /// The summaries of each view's columns.
    pub fn summaries(&self) -> Vec<Vec<Summary>> {
        let mut all = self.first.summaries.iter().copied();
        self.first
            .features
            .iter()
            .map(|&count| all.by_ref().take(count).collect())
            .collect()
    }

    /// The lower triangle of G, on the columns that `blocks` keep.
    pub(crate) fn gram(&self, blocks: &[Block<'_, T>]) -> Result<Matrix<T>> {
        let order = blocks.iter().map(|block| block.kept.len()).sum();
        self.matrix(
            Request::Gram(blocks.iter().map(standardization).collect()),
            order,
            order,
        )
    }

    /// G · blockdiag(B₁, …, B_M), where `loadings[j]` has the columns of Bⱼ.
    pub(crate) fn gram_times(
        &self,
        blocks: &[Block<'_, T>],
        loadings: &[Vec<&[T]>],
    ) -> Result<Matrix<T>> {
        let rows = blocks.iter().map(|block| block.kept.len()).sum();
        let columns = loadings.iter().map(Vec::len).sum();
        let owned = loadings
            .iter()
            .map(|own| own.iter().map(|v| v.to_vec()).collect())
            .collect();
        self.matrix(
            Request::Product(blocks.iter().map(standardization).collect(), owned),
            rows,
            columns,
        )
    }
}

/// The preprocessing that keeps the columns of `block`, and no others.
fn standardization<T: Scalar>(block: &Block<'_, T>) -> Standardization<T> {
    let own = &block.preprocessing;
    let mut factor = vec![T::zero(); own.factor.len()];
    block.kept.iter().for_each(|&j| factor[j] = own.factor[j]);
    [own.shift.clone(), own.remainder.clone(), factor]
}
