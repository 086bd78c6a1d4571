//! [`Scalar`], and its two implementations.

use std::fmt::{Debug, Display, LowerExp};
use std::iter::Sum;

use num_traits::{Float, NumAssign};

use super::loops::{
    axpy, axpy4, combine, dot, dots, power_sums, standardize, standardize_in_place,
};
use super::runs::Runs;
use super::sparse_loops::{gather, scatter};

/// `f32` or `f64`. The trait is sealed.
pub trait Scalar:
    Float + NumAssign + Sum + Default + Debug + Display + LowerExp + Send + Sync + 'static
{
    /// The type's name in Rust.
    const NAME: &'static str;

    /// The nearest value to `x`.
    fn of(x: f64) -> Self;

    /// The same value as an `f64`.
    fn as_f64(self) -> f64;

    #[doc(hidden)]
    const SEAL: Seal;

    // The vectorised loops are methods so that each is compiled once, in this crate, for each scalar.

    /// xᵀy.
    #[doc(hidden)]
    fn dot(x: &[Self], y: &[Self]) -> Self;

    /// yⱼ += aⱼᵀx, where aⱼ starts at `a[j * stride]`.
    #[doc(hidden)]
    fn dots(y: &mut [Self], a: &[Self], stride: usize, x: &[Self]);

    /// y += a x.
    #[doc(hidden)]
    fn axpy(y: &mut [Self], a: Self, x: &[Self]);

    /// Four `axpy`s, rounded as if done in turn.
    #[doc(hidden)]
    fn axpy4(y: &mut [Self], a: [Self; 4], x: [&[Self]; 4]);

    /// y += Σ xⱼaⱼ, where aⱼ starts at `a[j * stride]` and is not read if xⱼ is zero.
    #[doc(hidden)]
    fn combine(y: &mut [Self], a: &[Self], stride: usize, x: &[Self]);

    /// y = (x − shift₀ − shift₁) · factor.
    #[doc(hidden)]
    fn standardize(y: &mut [Self], x: &[Self], shift: [Self; 2], factor: Self);

    /// The same in place.
    #[doc(hidden)]
    fn standardize_in_place(x: &mut [Self], shift: [Self; 2], factor: Self);

    /// Σ(xᵢ − origin) and Σ(xᵢ − origin)², in double precision.
    #[doc(hidden)]
    fn power_sums(x: &[Self], origin: f64) -> (f64, f64);

    /// Each run of a sparse matrix times `b`.
    #[doc(hidden)]
    fn gather(out: &mut [Self], runs: Runs<'_, Self>, b: &[Self], width: usize);

    /// Adds the transpose of the runs times `a`.
    #[doc(hidden)]
    fn scatter(out: &mut [Self], first: usize, runs: Runs<'_, Self>, a: &[Self], width: usize);
}

/// No other crate can name this type, and so none can implement [`Scalar`].
pub struct Seal;

/// Writes methods that run the loops of the same names with the widest instructions that the processor has.
macro_rules! vectorised {
    ($($name:ident($($argument:ident: $type:ty),*) -> $output:ty;)*) => {$(
        fn $name<'a>($($argument: $type),*) -> $output {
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
        }
    )*};
}

macro_rules! scalar {
    ($scalar:ident) => {
        impl Scalar for $scalar {
            const NAME: &'static str = stringify!($scalar);
            const SEAL: Seal = Seal;

            #[inline(always)]
            fn of(x: f64) -> Self {
                x as $scalar
            }

            #[inline(always)]
            fn as_f64(self) -> f64 {
                self.into()
            }

            vectorised! {
                dot(x: &'a [$scalar], y: &'a [$scalar]) -> $scalar;
                dots(y: &'a mut [$scalar], a: &'a [$scalar], stride: usize, x: &'a [$scalar]) -> ();
                axpy(y: &'a mut [$scalar], a: $scalar, x: &'a [$scalar]) -> ();
                axpy4(y: &'a mut [$scalar], a: [$scalar; 4], x: [&'a [$scalar]; 4]) -> ();
                combine(y: &'a mut [$scalar], a: &'a [$scalar], stride: usize, x: &'a [$scalar]) -> ();
                standardize(y: &'a mut [$scalar], x: &'a [$scalar], shift: [$scalar; 2], factor: $scalar) -> ();
                standardize_in_place(x: &'a mut [$scalar], shift: [$scalar; 2], factor: $scalar) -> ();
                power_sums(x: &'a [$scalar], origin: f64) -> (f64, f64);
                gather(out: &'a mut [$scalar], runs: Runs<'a, $scalar>, b: &'a [$scalar], width: usize) -> ();
                scatter(out: &'a mut [$scalar], first: usize, runs: Runs<'a, $scalar>, a: &'a [$scalar], width: usize) -> ();
            }
        }
    };
}

scalar!(f32);
scalar!(f64);
