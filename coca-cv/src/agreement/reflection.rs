//! Removing a component from views of independent samples.
//!
//! Projecting a direction off both views would leave them in the same subspace, which a permutation does not keep, and so
//! they would seem to agree. Instead a reflection takes the direction onto one row, and that row is dropped. The others
//! are again as good as independent samples (Winkler et al. 2020), and each changes so little that it keeps its gaps.

use coca_traits::Scalar;
use coca_traits::internal::vector;

use super::sketch::Sketch;

/// Removes the span of `directions` from the `views`, and gives the rows that were dropped. Those now hold zeros.
pub fn reflect_out<T: Scalar>(mut directions: Vec<Vec<T>>, views: &mut [Sketch<T>]) -> Vec<usize> {
    for direction in &mut directions {
        vector::normalize(direction);
    }
    let mut dropped = Vec::new();
    while let Some(mut direction) = directions.pop() {
        // It may lie in the span of those that were removed before it.
        let length = vector::normalize(&mut direction);
        if length < T::epsilon().cbrt() {
            continue;
        }
        let reflection = Reflection::new(direction);
        let columns = views.iter_mut().flat_map(Sketch::columns_mut);
        columns
            .chain(directions.iter_mut().map(Vec::as_mut_slice))
            .for_each(|column| reflection.apply(column));
        dropped.push(reflection.row);
    }
    dropped
}

/// Householder's I − 2wwᵀ, which takes a unit direction onto the row in which it is largest.
struct Reflection<T> {
    w: Vec<T>,
    row: usize,
}

impl<T: Scalar> Reflection<T> {
    fn new(mut w: Vec<T>) -> Self {
        let row = (0..w.len()).fold(0, |best, row| {
            if w[row].abs() > w[best].abs() {
                row
            } else {
                best
            }
        });
        w[row] = w[row] + w[row].signum();
        vector::normalize(&mut w);
        Self { w, row }
    }

    /// Reflects `column`, and zeroes the row.
    fn apply(&self, column: &mut [T]) {
        T::axpy(column, T::of(-2.0) * T::dot(&self.w, column), &self.w);
        column[self.row] = T::zero();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn inner_products_become_those_of_the_projections() {
        let direction = [0.6, 0.0, -0.8];
        let mut columns = [vec![1.0, 2.0, 3.0], vec![-2.0, 0.5, 1.0]];
        let [x, y] = &columns;
        let expected = f64::dot(x, y) - f64::dot(x, &direction) * f64::dot(y, &direction);
        let reflection = Reflection::new(direction.to_vec());
        columns
            .iter_mut()
            .for_each(|column| reflection.apply(column));
        assert!(
            (f64::dot(&columns[0], &columns[1]) - expected).abs() < 1e-14 && reflection.row == 2
        );
    }
}
