//! Descent on the unit sphere for f(v) = −½ vᵀΣ²v/vᵀΣv + (ρ/2)‖Yv‖² + λ‖v‖₁.

use coca_traits::internal::vector;
use coca_traits::{Matrix, Scalar, Status, Stop};

use crate::reduction::scores;

const MAX_ITERATIONS: usize = 50_000;

/// One instance of the problem.
pub struct Sphere<'s, T> {
    pub views: &'s [Matrix<T>],
    /// XXᵀ.
    pub gram: &'s Matrix<T>,
    pub rho: T,
    pub lambda: T,
}

/// A unit vector, with f and the gradient of its smooth part.
#[derive(Clone)]
pub struct Point<T> {
    pub v: Vec<T>,
    pub value: T,
    /// vᵀΣ²v/vᵀΣv.
    pub variance: T,
    /// The sum of the sizes of f's terms.
    size: T,
    /// The gradient's part along the sphere, and its length across it.
    tangent: Vec<T>,
    radial: T,
}

impl<T: Scalar> Sphere<'_, T> {
    pub fn at(&self, mut v: Vec<T>) -> Point<T> {
        vector::normalize(&mut v);
        let scores = scores(self.views, &v);
        let (sum, count) = (vector::sum(&scores), T::of(scores.len() as f64));
        let (squared, image) =
            (vector::norm_squared(&sum).max(T::min_positive_value().sqrt()), self.gram.view().times(&sum));
        let variance = T::dot(&sum, &image) / squared;
        let (mut tangent, mut disagreement) = (Vec::with_capacity(v.len()), T::zero());
        for (x, own) in self.views.iter().zip(&scores) {
            let apart: Vec<T> = own.iter().zip(&sum).map(|(&own, &sum)| count * own - sum).collect();
            disagreement += vector::norm_squared(&apart) / count;
            let pull = (0..sum.len()).map(|i| self.rho * apart[i] - (image[i] - variance * sum[i]) / squared);
            tangent.extend(x.t().times(&pull.collect::<Vec<_>>()));
        }
        let radial = T::dot(&tangent, &v);
        T::axpy(&mut tangent, -radial, &v);
        let penalties = self.rho * disagreement / T::of(2.0) + self.lambda * v.iter().map(|v| v.abs()).sum();
        Point { v, value: penalties - variance / T::of(2.0), variance, size: penalties + variance, tangent, radial }
    }

    /// The length of the shortest subgradient along the sphere, relative to the size of f's terms.
    fn stationarity(&self, point: &Point<T>) -> T {
        let across = self.lambda * point.v.iter().map(|v| v.abs()).sum();
        let entry = |(&v, &g): (&T, &T)| match v == T::zero() {
            true => (g.abs() - self.lambda).max(T::zero()),
            false => g + self.lambda.copysign(v) - across * v,
        };
        vector::norm(&point.v.iter().zip(&point.tangent).map(entry).collect::<Vec<_>>()) / point.size
    }

    /// The proximal gradient step. On the sphere its solution is the soft-thresholded point,
    /// normalised, or the largest coordinate if none is left.
    fn step(&self, from: &Point<T>, curvature: T) -> Point<T> {
        let moved: Vec<T> = from.v.iter().zip(&from.tangent).map(|(&v, &g)| curvature * v - g).collect();
        let mut v: Vec<T> = moved.iter().map(|&x| vector::soft_threshold(x, self.lambda)).collect();
        if vector::max_abs(&v) == T::zero() {
            let largest = vector::descending(&moved.iter().map(|x| x.abs()).collect::<Vec<_>>())[0];
            v[largest] = moved[largest].signum();
        }
        self.at(v)
    }

    /// Accelerated proximal gradient descent. A step that would raise f is retaken without
    /// momentum, and then with less length, so f never rises by more than its rounding error.
    pub fn descend(&self, start: Vec<T>, tolerance: T) -> (Point<T>, Status) {
        let mut current = self.at(start);
        let (mut before, mut run) = (current.v.clone(), T::zero());
        let mut curvature = current.size + current.radial;
        let mut iterations = 0;
        let stop = loop {
            if self.stationarity(&current) <= tolerance {
                break Stop::Converged;
            } else if iterations == MAX_ITERATIONS {
                break Stop::IterationLimit;
            }
            iterations += 1;
            let momentum = run / (run + T::of(3.0));
            let ahead = self.at(current.v.iter().zip(&before).map(|(&v, &old)| v + momentum * (v - old)).collect());
            let next = self.step(&ahead, curvature);
            let step = vector::difference(&next.v, &ahead.v);
            // Judged by gradients, which stay informative when f has stopped changing visibly.
            let bend = T::dot(&step, &vector::difference(&next.tangent, &ahead.tangent));
            let rises = next.value.is_nan() || next.value > current.value + T::of(64.0) * T::epsilon() * current.size;
            if vector::max_abs(&step) == T::zero() && run == T::zero() {
                break Stop::Stalled;
            } else if bend > curvature * vector::norm_squared(&step) || rises && run == T::zero() {
                curvature *= T::of(2.0);
                if !curvature.is_finite() || curvature * T::epsilon().powi(2) > current.size + current.radial {
                    break Stop::Stalled;
                }
            } else if rises {
                run = T::zero();
            } else {
                let turned = T::dot(&step, &vector::difference(&next.v, &current.v)) < T::zero();
                run = if turned { T::zero() } else { run + T::one() };
                curvature *= T::of(0.97);
                before = std::mem::replace(&mut current, next).v;
            }
        };
        let status = Status::new(stop, iterations, self.stationarity(&current).as_f64());
        (current, status)
    }
}
