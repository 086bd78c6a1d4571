//! The two loops behind every product of a sparse matrix with a thin dense one.
//!
//! The dense matrices hold one row after another, so that a stored entry meets a whole row in a few vector instructions.
//! As in [`loops`](super::loops), the order of summation is fixed, and it is the same at every width.

use num_traits::{Float, NumAssign};

use super::prefetch::Prefetch;
use super::runs::{Indices, Runs};

/// Writes [`WIDTHS`], and a macro that calls a loop compiled for one of them and for the type of the indices.
macro_rules! widths {
    ($($width:literal),*) => {
        /// The widths that the loops have. The widest fills six of AVX2's sixteen registers with `f64`.
        pub const WIDTHS: &[usize] = &[$($width),*];

        macro_rules! at_width {
            ($given:expr, $runs:expr, $loop:ident $arguments:tt) => {
                match ($given, $runs.indices) {
                    $(
                        ($width, Indices::Narrow(indices)) => $loop::<T, _, $width>(indices, $arguments),
                        ($width, Indices::Wide(indices)) => $loop::<T, _, $width>(indices, $arguments),
                    )*
                    (other, _) => unreachable!("no loop has the width {other}"),
                }
            };
        }
    };
}

widths!(1, 2, 4, 8, 12, 16, 20, 24);

/// Row k of `out` = Σ value · (row `index` of `b`), over the entries of run k.
#[inline(always)]
pub fn gather<T: Float + NumAssign>(out: &mut [T], runs: Runs<'_, T>, b: &[T], width: usize) {
    at_width!(width, runs, gather_at(out, runs, b));
}

/// Row `index − first` of `out` += value · (row k of `a`), for the entries of each run k.
#[inline(always)]
pub fn scatter<T: Float + NumAssign>(
    out: &mut [T],
    first: usize,
    runs: Runs<'_, T>,
    a: &[T],
    width: usize,
) {
    at_width!(width, runs, scatter_at(out, first, runs, a));
}

#[inline(always)]
fn gather_at<T: Float + NumAssign, I: Copy + Into<u64>, const W: usize>(
    indices: &[I],
    (out, runs, b): (&mut [T], Runs<'_, T>, &[T]),
) {
    let (b, _) = b.as_chunks::<W>();
    let (out, _) = out.as_chunks_mut::<W>();
    for ((out, &start), &end) in out.iter_mut().zip(runs.starts).zip(runs.ends) {
        let (index_pairs, last_index) = indices[start..end].as_chunks::<2>();
        let (value_pairs, last_value) = runs.values[start..end].as_chunks::<2>();
        // Two sums, so that an addition need not wait for the one before.
        let mut even = [T::zero(); W];
        let mut odd = [T::zero(); W];
        for (index, value) in index_pairs.iter().zip(value_pairs) {
            add_multiple(&mut even, value[0], b[index[0].into() as usize]);
            add_multiple(&mut odd, value[1], b[index[1].into() as usize]);
        }
        for (&index, &value) in last_index.iter().zip(last_value) {
            add_multiple(&mut even, value, b[index.into() as usize]);
        }
        *out = std::array::from_fn(|i| even[i] + odd[i]);
    }
}

#[inline(always)]
fn scatter_at<T: Float + NumAssign, I: Copy + Into<u64>, const W: usize>(
    indices: &[I],
    (out, first, runs, a): (&mut [T], usize, Runs<'_, T>, &[T]),
) {
    let (a, _) = a.as_chunks::<W>();
    let (out, _) = out.as_chunks_mut::<W>();
    let prefetch = Prefetch::new();
    for (k, ((&row, &start), &end)) in a.iter().zip(runs.starts).zip(runs.ends).enumerate() {
        // The processor cannot guess where the next run starts, so that is fetched while this one is worked on.
        let next = runs.starts.get(k + 1).copied().unwrap_or(end);
        for (ahead, (&index, &value)) in
            (next..).zip(indices[start..end].iter().zip(&runs.values[start..end]))
        {
            prefetch.entry(indices, ahead);
            prefetch.entry(runs.values, ahead);
            add_multiple(&mut out[index.into() as usize - first], value, row);
        }
    }
}

#[inline(always)]
fn add_multiple<T: Float + NumAssign, const W: usize>(y: &mut [T; W], a: T, x: [T; W]) {
    for i in 0..W {
        y[i] += a * x[i];
    }
}
