//! Descent on the unit sphere for f(v) = −½ vᵀΣ²v/vᵀΣv + (ρ/2)‖Yv‖² + λ‖v‖₁.

use coca_traits::internal::{Tick, vector};
use coca_traits::{Matrix, Result, Scalar, Status, Stop};

use crate::reduction::scores;

/// The steps grow as the square root of the condition number, which grows with ρ. This many serve
/// one of about 10⁷.
const MAX_ITERATIONS: usize = 50_000;

/// Nesterov's momentum after k steps is k/(k + 3), in the form of Su, Boyd and Candès (2016).
const MOMENTUM_LAG: f64 = 3.0;

/// What a refused step multiplies the estimate of the curvature by.
const BACKTRACK: f64 = 2.0;

/// What an accepted step multiplies it by. Steps can then lengthen again, for one refusal in about 23.
const RELAX: f64 = 0.97;

/// The rounding error of f, in units of ε times the size of its terms.
const VALUE_ROUNDING: f64 = 64.0;

/// One instance of the problem.
pub struct Sphere<'s, T> {
    pub views: &'s [Matrix<T>],
    /// XXᵀ.
    pub gram: &'s Matrix<T>,
    pub rho: T,
    pub lambda: T,
    /// Called at each iteration. An error stops the descent.
    pub checkpoint: Tick<'s>,
}

/// A unit vector, with f and the gradient of its smooth part.
pub struct Point<T> {
    pub v: Vec<T>,
    pub value: T,
    /// vᵀΣ²v/vᵀΣv.
    pub variance: T,
    /// The sum of the sizes of f's terms.
    size: T,
    /// The gradient's part along the sphere.
    tangent: Vec<T>,
    /// The gradient's coordinate along v.
    radial: T,
}

impl<T: Scalar> Point<T> {
    /// The order of magnitude of f's curvature along the sphere.
    fn typical_curvature(&self) -> T {
        self.size + self.radial
    }

    /// Whether f is higher here than at `other` by more than rounding, or is not a number.
    fn is_above(&self, other: &Self) -> bool {
        self.value.is_nan()
            || self.value > other.value + T::of(VALUE_ROUNDING) * T::epsilon() * other.size
    }
}

/// Where a descent ended.
pub struct Minimum<T> {
    pub point: Point<T>,
    pub status: Status,
}

impl<T: Scalar> Sphere<'_, T> {
    /// The point in the direction of `v`.
    fn at(&self, mut v: Vec<T>) -> Point<T> {
        vector::normalize(&mut v);
        let scores = scores(self.views, &v);
        let count = T::of(scores.len() as f64);

        // With s = Xv the variance is sᵀXXᵀs/sᵀs. The floor keeps it a number where s is 0.
        let sum = vector::sum(&scores);
        let squared = vector::norm_squared(&sum).max(T::min_positive_value().sqrt());
        let image = self.gram.view().times(&sum);
        let variance = T::dot(&sum, &image) / squared;

        let mut gradient = Vec::with_capacity(v.len());
        let mut disagreement = T::zero();
        for (x, own) in self.views.iter().zip(&scores) {
            // Block j of YᵀYv is Xⱼᵀ(M · sⱼ − s).
            let apart: Vec<T> = own
                .iter()
                .zip(&sum)
                .map(|(&own, &sum)| count * own - sum)
                .collect();
            disagreement += vector::norm_squared(&apart) / count;
            let by_score = (0..sum.len())
                .map(|i| self.rho * apart[i] - (image[i] - variance * sum[i]) / squared);
            gradient.extend(x.t().times(&by_score.collect::<Vec<_>>()));
        }
        let radial = T::dot(&gradient, &v);
        let mut tangent = gradient;
        T::axpy(&mut tangent, -radial, &v);

        let penalties = self.rho * disagreement / T::of(2.0) + self.l1_penalty(&v);
        Point {
            v,
            value: penalties - variance / T::of(2.0),
            variance,
            size: penalties + variance,
            tangent,
            radial,
        }
    }

    /// λ‖v‖₁.
    fn l1_penalty(&self, v: &[T]) -> T {
        self.lambda * v.iter().map(|v| v.abs()).sum()
    }

    /// The length of the shortest subgradient along the sphere, relative to the size of f's terms.
    fn stationarity(&self, point: &Point<T>) -> T {
        // The coordinate along v of any subgradient of λ‖v‖₁.
        let radial = self.l1_penalty(&point.v);
        let entry = |(&v, &g): (&T, &T)| {
            if v == T::zero() {
                (g.abs() - self.lambda).max(T::zero())
            } else {
                g + self.lambda.copysign(v) - radial * v
            }
        };
        let subgradient: Vec<T> = point.v.iter().zip(&point.tangent).map(entry).collect();
        vector::norm(&subgradient) / point.size
    }

    /// The proximal gradient step. On the sphere its solution is the soft-thresholded point,
    /// normalised, or the largest coordinate if none is left.
    fn proximal_step(&self, from: &Point<T>, curvature: T) -> Point<T> {
        let moved: Vec<T> = from
            .v
            .iter()
            .zip(&from.tangent)
            .map(|(&v, &g)| curvature * v - g)
            .collect();
        let mut v: Vec<T> = moved
            .iter()
            .map(|&x| vector::soft_threshold(x, self.lambda))
            .collect();
        if vector::max_abs(&v) == T::zero() {
            let largest = vector::descending(&moved.iter().map(|x| x.abs()).collect::<Vec<_>>())[0];
            v[largest] = moved[largest].signum();
        }
        self.at(v)
    }

    /// The point beyond `current` that Nesterov's momentum leads to, `streak` steps after a restart.
    fn extrapolate(&self, current: &[T], previous: &[T], streak: usize) -> Point<T> {
        let k = T::of(streak as f64);
        let momentum = k / (k + T::of(MOMENTUM_LAG));
        self.at(current
            .iter()
            .zip(previous)
            .map(|(&v, &old)| v + momentum * (v - old))
            .collect())
    }

    /// Accelerated proximal gradient descent, with backtracking and the adaptive restarts of
    /// O'Donoghue and Candès (2015). A step that would raise f is retaken without momentum, and then
    /// with less length, so f never rises by more than its rounding error.
    pub fn descend(&self, start: Vec<T>, tolerance: T) -> Result<Minimum<T>> {
        let mut current = self.at(start);
        let mut previous = current.v.clone();
        let mut curvature = current.typical_curvature();
        let mut streak = 0;
        let mut iterations = 0;
        let stop = loop {
            (self.checkpoint)()?;
            if self.stationarity(&current) <= tolerance {
                break Stop::Converged;
            }
            if iterations == MAX_ITERATIONS {
                break Stop::IterationLimit;
            }
            iterations += 1;

            let ahead = self.extrapolate(&current.v, &previous, streak);
            let next = self.proximal_step(&ahead, curvature);
            let step = vector::difference(&next.v, &ahead.v);
            if streak == 0 && vector::max_abs(&step) == T::zero() {
                break Stop::Stalled;
            }

            // The curvature is judged by gradients, which stay informative when f has stopped changing visibly.
            let secant = T::dot(&step, &vector::difference(&next.tangent, &ahead.tangent));
            let too_long = secant > curvature * vector::norm_squared(&step);
            let rises = next.is_above(&current);
            if too_long || (rises && streak == 0) {
                curvature *= T::of(BACKTRACK);
                // Steps this short change no digit of v.
                if !curvature.is_finite()
                    || curvature * T::epsilon().powi(2) > current.typical_curvature()
                {
                    break Stop::Stalled;
                }
            } else if rises {
                streak = 0;
            } else {
                let overshot = T::dot(&step, &vector::difference(&next.v, &current.v)) < T::zero();
                streak = if overshot { 0 } else { streak + 1 };
                curvature *= T::of(RELAX);
                previous = current.v;
                current = next;
            }
        };
        let status = Status::new(stop, iterations, self.stationarity(&current).as_f64());
        Ok(Minimum {
            point: current,
            status,
        })
    }
}

#[cfg(test)]
mod tests {
    use coca_traits::internal::Options;

    use super::*;
    use crate::reduction::sample_gram;

    #[test]
    fn the_tangent_is_the_derivative_along_the_sphere() {
        let views = [1, 2]
            .map(|view| Matrix::from_fn(5, 2, |i, j| (((i + 1) * (j + 2) * view) as f64).sin()));
        let gram = sample_gram(&Options::default().linalg().unwrap(), &views);
        let sphere = Sphere {
            views: &views,
            gram: &gram,
            rho: 0.7,
            lambda: 0.0,
            checkpoint: &|| Ok(()),
        };
        let point = sphere.at(vec![1.0, -2.0, 0.5, 3.0]);
        for j in 0..4 {
            let moved = |by: f64| {
                let mut v = point.v.clone();
                v[j] += by;
                sphere.at(v).value
            };
            assert!(((moved(1e-6) - moved(-1e-6)) / 2e-6 - point.tangent[j]).abs() < 1e-7);
        }
    }
}
