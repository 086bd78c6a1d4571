//! Loops that are not matrix products, vectorised for the processor found at run time.
//!
//! None uses a fused multiply-add, and each fixes its order of summation, so the results do not
//! depend on the instruction set.

use num_traits::{Float, NumAssign};

#[inline(always)]
pub fn dot<T: Float + NumAssign>(x: &[T], y: &[T]) -> T {
    let ((x_chunks, x_tail), (y_chunks, y_tail)) =
        (x.as_chunks::<8>(), y[..x.len()].as_chunks::<8>());
    let mut lanes = [T::zero(); 8];
    for (x, y) in x_chunks.iter().zip(y_chunks) {
        for i in 0..8 {
            lanes[i] += x[i] * y[i];
        }
    }
    let tail = x_tail
        .iter()
        .zip(y_tail)
        .fold(T::zero(), |sum, (&x, &y)| sum + x * y);
    total(lanes) + tail
}

/// Four columns at a time, which share the loads of x. They come from the four quarters of `a`, so
/// that memory is read in streams that the processor can fetch ahead.
#[inline(always)]
pub fn dots<T: Float + NumAssign>(y: &mut [T], a: &[T], stride: usize, x: &[T]) {
    let (length, (chunks, tail)) = (x.len(), x.as_chunks::<4>());
    if length == 0 {
        return;
    }
    let quarter = y.len() / 4;
    for j in 0..quarter {
        let column = |k: usize| a[(j + k * quarter) * stride..][..length].as_chunks::<4>();
        let columns = [column(0), column(1), column(2), column(3)];
        let mut lanes = [[T::zero(); 4]; 4];
        let rows = columns[0]
            .0
            .iter()
            .zip(columns[1].0)
            .zip(columns[2].0)
            .zip(columns[3].0)
            .zip(chunks);
        for ((((a0, a1), a2), a3), x) in rows {
            for (lanes, a) in lanes.iter_mut().zip([a0, a1, a2, a3]) {
                for i in 0..4 {
                    lanes[i] += a[i] * x[i];
                }
            }
        }
        for (k, (l, column)) in std::hint::black_box(lanes)
            .into_iter()
            .zip(columns)
            .enumerate()
        {
            y[j + k * quarter] += column
                .1
                .iter()
                .zip(tail)
                .fold((l[0] + l[2]) + (l[1] + l[3]), |sum, (&a, &x)| sum + a * x);
        }
    }
    for (j, y) in y.iter_mut().enumerate().skip(4 * quarter) {
        *y += dot(x, &a[j * stride..]);
    }
}

#[inline(always)]
fn total<T: Float + NumAssign>(lanes: [T; 8]) -> T {
    // Hidden from the optimiser, which would otherwise lay the loop out to suit this sum.
    let l = std::hint::black_box(lanes);
    ((l[0] + l[4]) + (l[2] + l[6])) + ((l[1] + l[5]) + (l[3] + l[7]))
}

#[inline(always)]
pub fn axpy<T: Float + NumAssign>(y: &mut [T], a: T, x: &[T]) {
    for (y, &x) in y.iter_mut().zip(x) {
        *y += a * x;
    }
}

#[inline(always)]
pub fn axpy4<T: Float + NumAssign>(y: &mut [T], a: [T; 4], x: [&[T]; 4]) {
    let n = y.len();
    let (x0, x1, x2, x3) = (&x[0][..n], &x[1][..n], &x[2][..n], &x[3][..n]);
    for i in 0..n {
        y[i] = y[i] + a[0] * x0[i] + a[1] * x1[i] + a[2] * x2[i] + a[3] * x3[i];
    }
}

/// Four columns at a time, from four quarters as in [`dots`].
#[inline(always)]
pub fn combine<T: Float + NumAssign>(y: &mut [T], a: &[T], stride: usize, x: &[T]) {
    if y.is_empty() {
        return;
    }
    // Listed without a branch, which would be mispredicted.
    let (mut used, mut count) = (vec![0; x.len()], 0);
    for (j, &x) in x.iter().enumerate() {
        used[count] = j;
        count += usize::from(x != T::zero());
    }
    let quarter = count / 4;
    for k in 0..quarter {
        let [j0, j1, j2, j3] = [
            used[k],
            used[k + quarter],
            used[k + 2 * quarter],
            used[k + 3 * quarter],
        ];
        let columns = [
            &a[j0 * stride..],
            &a[j1 * stride..],
            &a[j2 * stride..],
            &a[j3 * stride..],
        ];
        axpy4(y, [x[j0], x[j1], x[j2], x[j3]], columns);
    }
    for &j in &used[4 * quarter..count] {
        axpy(y, x[j], &a[j * stride..]);
    }
}

#[inline(always)]
pub fn standardize<T: Float + NumAssign>(y: &mut [T], x: &[T], shift: [T; 2], factor: T) {
    for (y, &x) in y.iter_mut().zip(x) {
        *y = (x - shift[0] - shift[1]) * factor;
    }
}

#[inline(always)]
pub fn standardize_in_place<T: Float + NumAssign>(x: &mut [T], shift: [T; 2], factor: T) {
    for x in x {
        *x = (*x - shift[0] - shift[1]) * factor;
    }
}

#[inline(always)]
pub fn power_sums<T: Copy + Into<f64>>(x: &[T], origin: f64) -> (f64, f64) {
    let (chunks, tail) = x.as_chunks::<8>();
    let (mut sums, mut squares) = ([0.0; 8], [0.0; 8]);
    for x in chunks {
        for i in 0..8 {
            let d = x[i].into() - origin;
            sums[i] += d;
            squares[i] += d * d;
        }
    }
    tail.iter()
        .fold((total(sums), total(squares)), |(sum, squares), &x| {
            let d = x.into() - origin;
            (sum + d, squares + d * d)
        })
}
