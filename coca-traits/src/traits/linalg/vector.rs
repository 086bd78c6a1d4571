//! Operations on vectors held in slices.

use crate::{Matrix, Scalar};

/// ‖x‖².
pub fn norm_squared<T: Scalar>(x: &[T]) -> T {
    T::dot(x, x)
}

/// ‖x‖, also where its square would overflow or underflow.
pub fn norm<T: Scalar>(x: &[T]) -> T {
    let squared = norm_squared(x);
    if squared.is_nan() || squared.is_finite() && squared > T::min_positive_value() / T::epsilon() {
        return squared.sqrt();
    }
    let size = max_abs(x);
    if size == T::zero() {
        size
    } else {
        size * x.iter().map(|&x| (x / size).powi(2)).sum::<T>().sqrt()
    }
}

/// The largest magnitude.
pub fn max_abs<T: Scalar>(x: &[T]) -> T {
    x.iter().fold(
        T::zero(),
        |largest, x| if x.abs() > largest { x.abs() } else { largest },
    )
}

/// Whether no entry is NaN or infinite.
pub fn is_finite<T: Scalar>(x: &[T]) -> bool {
    x.iter().fold(true, |finite, x| finite & x.is_finite())
}

/// The sum of one or more vectors.
pub fn sum<T: Scalar>(terms: &[Vec<T>]) -> Vec<T> {
    let mut sum = terms[0].clone();
    terms[1..]
        .iter()
        .for_each(|term| T::axpy(&mut sum, T::one(), term));
    sum
}

/// x − y.
pub fn difference<T: Scalar>(x: &[T], y: &[T]) -> Vec<T> {
    x.iter().zip(y).map(|(&x, &y)| x - y).collect()
}

/// ‖x − y‖.
pub fn distance<T: Scalar>(x: &[T], y: &[T]) -> T {
    norm(&difference(x, y))
}

/// Multiplies `x` by `factor`.
pub fn scale<T: Scalar>(x: &mut [T], factor: T) {
    T::standardize_in_place(x, [T::zero(); 2], factor);
}

/// Scales `x` to unit length, unless it is zero, and returns the length that it had.
pub fn normalize<T: Scalar>(x: &mut [T]) -> T {
    let length = norm(x);
    if length >= T::min_positive_value() {
        scale(x, length.recip());
    }
    length
}

/// The mean.
pub fn mean<T: Scalar>(x: &[T]) -> T {
    T::of(T::power_sums(x, 0.0).0 / x.len().max(1) as f64)
}

/// Subtracts the mean.
pub fn center<T: Scalar>(x: &mut [T]) {
    let first = x.first().copied().unwrap_or_default();
    let offset = T::power_sums(x, first.as_f64()).0 / x.len() as f64;
    T::standardize_in_place(x, [first, T::of(offset)], T::one());
}

/// Pearson's correlation, or 0 if either vector is constant.
pub fn correlation<T: Scalar>(x: &[T], y: &[T]) -> T {
    let [x, y] = [x, y].map(|values| {
        let mut values = values.to_vec();
        center(&mut values);
        values
    });
    cosine(&x, &y)
}

/// The cosine of the angle between two vectors, or 0 if either is zero.
pub fn cosine<T: Scalar>(x: &[T], y: &[T]) -> T {
    let [x, y] = [x, y].map(|values| {
        let mut values = values.to_vec();
        normalize(&mut values);
        values
    });
    T::dot(&x, &y).max(-T::one()).min(T::one())
}

/// y += Σ aₖxₖ, added from first to last.
pub fn add_combination<'a, T: Scalar>(y: &mut [T], terms: impl IntoIterator<Item = (T, &'a [T])>) {
    let (mut weights, mut vectors, mut held) = ([T::zero(); 4], [&[][..]; 4], 0);
    for (weight, vector) in terms.into_iter().filter(|&(weight, _)| weight != T::zero()) {
        (weights[held], vectors[held]) = (weight, vector);
        held = (held + 1) % 4;
        if held == 0 {
            T::axpy4(y, weights, vectors);
        }
    }
    (0..held).for_each(|k| T::axpy(y, weights[k], vectors[k]));
}

/// Removes from `x` its part in the span of the orthonormal `basis`, and returns that part's
/// coordinates. It is done twice, as once leaves a trace when most of `x` lies in the span.
pub fn project_off<T: Scalar>(x: &mut [T], basis: &Matrix<T>) -> Vec<T> {
    let mut coordinates = vec![T::zero(); basis.columns()];
    for _ in 0..2 {
        let part = basis.t().times(x);
        add_combination(
            x,
            part.iter().enumerate().map(|(k, &c)| (-c, basis.column(k))),
        );
        T::axpy(&mut coordinates, T::one(), &part);
    }
    coordinates
}

/// Fixes the sign: the entry of largest magnitude becomes positive. Of entries that are equally
/// large up to rounding the first decides, so that backends agree.
pub fn orient<T: Scalar>(x: &mut [T]) {
    let nearly_largest = max_abs(x) * (T::one() - T::epsilon().sqrt());
    if x.iter()
        .find(|x| x.abs() >= nearly_largest)
        .is_some_and(|&x| x < T::zero())
    {
        // Not `-x`, which would turn zeros into negative zeros.
        x.iter_mut().for_each(|x| *x = T::zero() - *x);
    }
}

/// The first index at which `x` is largest, or 0 if it is empty.
pub fn argmax<T: Scalar>(x: &[T]) -> usize {
    (0..x.len()).fold(0, |best, i| if x[i] > x[best] { i } else { best })
}

/// The indices of `x` from its largest entry down; equal entries keep their order.
pub fn descending<T: Scalar>(x: &[T]) -> Vec<usize> {
    let mut indices: Vec<usize> = (0..x.len()).collect();
    indices.sort_by(|&i, &j| x[j].as_f64().total_cmp(&x[i].as_f64()));
    indices
}

/// The `count` of `indices` with the highest `score`, from the top. Of equals the least index comes first.
pub fn highest<T: Scalar>(
    indices: impl IntoIterator<Item = usize>,
    score: impl Fn(usize) -> T,
    count: usize,
) -> Vec<usize> {
    let order =
        |(i, x): &(usize, T), (j, y): &(usize, T)| y.as_f64().total_cmp(&x.as_f64()).then(i.cmp(j));
    let mut scored: Vec<(usize, T)> = indices.into_iter().map(|i| (i, score(i))).collect();
    if count < scored.len() {
        scored.select_nth_unstable_by(count, order);
        scored.truncate(count);
    }
    scored.sort_unstable_by(order);
    scored.into_iter().map(|(index, _)| index).collect()
}

/// Replaces `x` by L⁻¹x, for a lower triangular L.
pub fn solve_lower<T: Scalar>(l: &Matrix<T>, x: &mut [T]) {
    for j in 0..x.len() {
        let column = l.column(j);
        x[j] /= column[j];
        let known = x[j];
        T::axpy(&mut x[j + 1..], -known, &column[j + 1..]);
    }
}

/// Replaces `x` by L⁻ᵀx, for a lower triangular L.
pub fn solve_lower_transposed<T: Scalar>(l: &Matrix<T>, x: &mut [T]) {
    for j in (0..x.len()).rev() {
        let column = l.column(j);
        x[j] = (x[j] - T::dot(&x[j + 1..], &column[j + 1..])) / column[j];
    }
}

/// Replaces `x` by (LLᵀ)⁻¹x, for a lower triangular L.
pub fn solve_cholesky<T: Scalar>(l: &Matrix<T>, x: &mut [T]) {
    solve_lower(l, x);
    solve_lower_transposed(l, x);
}

/// S(x, t): `x` moved towards zero by `threshold`, and exactly zero if it would cross.
#[inline]
pub fn soft_threshold<T: Scalar>(x: T, threshold: T) -> T {
    x - clip(x, threshold)
}

/// `x` limited to ±`bound`.
#[inline]
pub fn clip<T: Scalar>(x: T, bound: T) -> T {
    let below = if x > bound { bound } else { x };
    if below < -bound { -bound } else { below }
}
