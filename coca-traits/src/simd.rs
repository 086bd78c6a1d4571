//! Loops that are not matrix products, vectorised for the processor found at run time.
//!
//! None uses a fused multiply-add, and each fixes its order of summation, so the results do not
//! depend on the instruction set.

use crate::Scalar;

/// Seals [`Scalar`], and has each loop compiled once, in this crate, for each scalar.
#[doc(hidden)]
pub trait Kernels: Sized {
    /// xᵀy.
    fn dot(x: &[Self], y: &[Self]) -> Self;
    /// yⱼ += aⱼᵀx, where aⱼ starts at `a[j * stride]`.
    fn dots(y: &mut [Self], a: &[Self], stride: usize, x: &[Self]);
    /// y += a x.
    fn axpy(y: &mut [Self], a: Self, x: &[Self]);
    /// Four `axpy`s, rounded as if done in turn.
    fn axpy4(y: &mut [Self], a: [Self; 4], x: [&[Self]; 4]);
    /// y += Σ xⱼaⱼ, where aⱼ starts at `a[j * stride]` and is not read if xⱼ is zero.
    fn combine(y: &mut [Self], a: &[Self], stride: usize, x: &[Self]);
    /// y = (x − shift₀ − shift₁) · factor.
    fn standardize(y: &mut [Self], x: &[Self], shift: [Self; 2], factor: Self);
    /// The same in place.
    fn standardize_in_place(x: &mut [Self], shift: [Self; 2], factor: Self);
    /// Σ(xᵢ − origin) and Σ(xᵢ − origin)², in double precision.
    fn power_sums(x: &[Self], origin: f64) -> (f64, f64);
}

macro_rules! dispatch {
    ($scalar:ty: $($name:ident($($argument:ident: $type:ty),*) -> $output:ty;)*) => {
        impl Kernels for $scalar {
            $(fn $name<'a>($($argument: $type),*) -> $output {
                // A closure would do, but a long one is not inlined, and then gets no wide instructions.
                struct Call<'a> { $($argument: $type),* }
                impl pulp::WithSimd for Call<'_> {
                    type Output = $output;

                    #[inline(always)]
                    fn with_simd<S: pulp::Simd>(self, _: S) -> $output {
                        $name($(self.$argument),*)
                    }
                }
                pulp::Arch::new().dispatch(Call { $($argument),* })
            })*
        }
    };
    ($($scalar:ty),*) => {
        $(dispatch! { $scalar:
            dot(x: &'a [$scalar], y: &'a [$scalar]) -> $scalar;
            dots(y: &'a mut [$scalar], a: &'a [$scalar], stride: usize, x: &'a [$scalar]) -> ();
            axpy(y: &'a mut [$scalar], a: $scalar, x: &'a [$scalar]) -> ();
            axpy4(y: &'a mut [$scalar], a: [$scalar; 4], x: [&'a [$scalar]; 4]) -> ();
            combine(y: &'a mut [$scalar], a: &'a [$scalar], stride: usize, x: &'a [$scalar]) -> ();
            standardize(y: &'a mut [$scalar], x: &'a [$scalar], shift: [$scalar; 2], factor: $scalar) -> ();
            standardize_in_place(x: &'a mut [$scalar], shift: [$scalar; 2], factor: $scalar) -> ();
            power_sums(x: &'a [$scalar], origin: f64) -> (f64, f64);
        })*
    };
}

dispatch!(f32, f64);

#[inline(always)]
fn dot<T: Scalar>(x: &[T], y: &[T]) -> T {
    let ((x_chunks, x_tail), (y_chunks, y_tail)) = (x.as_chunks::<8>(), y[..x.len()].as_chunks::<8>());
    let mut lanes = [T::zero(); 8];
    for (x, y) in x_chunks.iter().zip(y_chunks) {
        for i in 0..8 {
            lanes[i] += x[i] * y[i];
        }
    }
    let tail = x_tail.iter().zip(y_tail).fold(T::zero(), |sum, (&x, &y)| sum + x * y);
    total(lanes) + tail
}

/// Four columns at a time, which share the loads of x. They come from the four quarters of `a`, so
/// that memory is read in streams that the processor can fetch ahead.
#[inline(always)]
fn dots<T: Scalar>(y: &mut [T], a: &[T], stride: usize, x: &[T]) {
    let (length, (chunks, tail)) = (x.len(), x.as_chunks::<4>());
    if length == 0 {
        return;
    }
    let quarter = y.len() / 4;
    for j in 0..quarter {
        let column = |k: usize| a[(j + k * quarter) * stride..][..length].as_chunks::<4>();
        let columns = [column(0), column(1), column(2), column(3)];
        let mut lanes = [[T::zero(); 4]; 4];
        let rows = columns[0].0.iter().zip(columns[1].0).zip(columns[2].0).zip(columns[3].0).zip(chunks);
        for ((((a0, a1), a2), a3), x) in rows {
            for (lanes, a) in lanes.iter_mut().zip([a0, a1, a2, a3]) {
                for i in 0..4 {
                    lanes[i] += a[i] * x[i];
                }
            }
        }
        for (k, (l, column)) in std::hint::black_box(lanes).into_iter().zip(columns).enumerate() {
            y[j + k * quarter] +=
                column.1.iter().zip(tail).fold((l[0] + l[2]) + (l[1] + l[3]), |sum, (&a, &x)| sum + a * x);
        }
    }
    for (j, y) in y.iter_mut().enumerate().skip(4 * quarter) {
        *y += dot(x, &a[j * stride..]);
    }
}

#[inline(always)]
fn total<T: Scalar>(lanes: [T; 8]) -> T {
    // Hidden from the optimiser, which would otherwise lay the loop out to suit this sum.
    let l = std::hint::black_box(lanes);
    ((l[0] + l[4]) + (l[2] + l[6])) + ((l[1] + l[5]) + (l[3] + l[7]))
}

#[inline(always)]
fn axpy<T: Scalar>(y: &mut [T], a: T, x: &[T]) {
    for (y, &x) in y.iter_mut().zip(x) {
        *y += a * x;
    }
}

#[inline(always)]
fn axpy4<T: Scalar>(y: &mut [T], a: [T; 4], x: [&[T]; 4]) {
    let n = y.len();
    let (x0, x1, x2, x3) = (&x[0][..n], &x[1][..n], &x[2][..n], &x[3][..n]);
    for i in 0..n {
        y[i] = y[i] + a[0] * x0[i] + a[1] * x1[i] + a[2] * x2[i] + a[3] * x3[i];
    }
}

/// Four columns at a time, from four quarters as in [`dots`].
#[inline(always)]
fn combine<T: Scalar>(y: &mut [T], a: &[T], stride: usize, x: &[T]) {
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
        let [j0, j1, j2, j3] = [used[k], used[k + quarter], used[k + 2 * quarter], used[k + 3 * quarter]];
        let columns = [&a[j0 * stride..], &a[j1 * stride..], &a[j2 * stride..], &a[j3 * stride..]];
        axpy4(y, [x[j0], x[j1], x[j2], x[j3]], columns);
    }
    for &j in &used[4 * quarter..count] {
        axpy(y, x[j], &a[j * stride..]);
    }
}

#[inline(always)]
fn standardize<T: Scalar>(y: &mut [T], x: &[T], shift: [T; 2], factor: T) {
    for (y, &x) in y.iter_mut().zip(x) {
        *y = (x - shift[0] - shift[1]) * factor;
    }
}

#[inline(always)]
fn standardize_in_place<T: Scalar>(x: &mut [T], shift: [T; 2], factor: T) {
    for x in x {
        *x = (*x - shift[0] - shift[1]) * factor;
    }
}

#[inline(always)]
fn power_sums<T: Scalar>(x: &[T], origin: f64) -> (f64, f64) {
    let (chunks, tail) = x.as_chunks::<8>();
    let (mut sums, mut squares) = ([0.0; 8], [0.0; 8]);
    for x in chunks {
        for i in 0..8 {
            let d = x[i].as_f64() - origin;
            sums[i] += d;
            squares[i] += d * d;
        }
    }
    tail.iter().fold((total(sums), total(squares)), |(sum, squares), x| {
        let d = x.as_f64() - origin;
        (sum + d, squares + d * d)
    })
}
