//! Anderson's acceleration of a fixed-point iteration x ← f(x).

use std::collections::VecDeque;

use super::vector;
use crate::{Matrix, Scalar};

/// The last few steps of an iteration.
#[derive(Debug)]
pub struct Anderson<T> {
    /// f(x) and f(x) − x, the newest first.
    steps: VecDeque<(Vec<T>, Vec<T>)>,
    memory: usize,
}

impl<T: Scalar> Anderson<T> {
    /// Remembers `memory` steps besides the newest.
    pub fn new(memory: usize) -> Self {
        Self {
            steps: VecDeque::new(),
            memory,
        }
    }

    /// Forgets every step, for when f has changed.
    pub fn clear(&mut self) {
        self.steps.clear();
    }

    /// Records a step from `x` to `image`.
    pub fn push(&mut self, x: &[T], image: &[T]) {
        self.steps.truncate(self.memory);
        self.steps
            .push_front((image.to_vec(), vector::difference(image, x)));
    }

    /// The affine combination of the images whose residuals combine to the shortest vector. It is
    /// only a guess, which the caller must check.
    pub fn extrapolate(&self) -> Option<Vec<T>> {
        let (image, residual) = self.steps.front()?;
        // Least squares by Gram–Schmidt on the residuals' differences, with the images carried along.
        let (mut basis, mut images) =
            (Matrix::zeros(image.len(), 0), Matrix::zeros(image.len(), 0));
        for (older_image, older_residual) in self.steps.iter().skip(1) {
            let mut column = vector::difference(older_residual, residual);
            let before = vector::norm(&column);
            let mut shares = vector::project_off(&mut column, &basis);
            let after = vector::normalize(&mut column);
            if after > before * T::epsilon().sqrt() {
                let mut carried = vector::difference(older_image, image);
                vector::scale(&mut shares, -T::one());
                images.view().add_product(&shares, &mut carried);
                vector::scale(&mut carried, after.recip());
                basis.push_column(&column);
                images.push_column(&carried);
            }
        }
        let guess = vector::difference(image, &images.view().times(&basis.t().times(residual)));
        (basis.columns() > 0 && vector::is_finite(&guess)).then_some(guess)
    }
}
