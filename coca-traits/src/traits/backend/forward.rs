//! Lets a backend serve every `T: Scalar`, although `Scalar` implies none of its library's traits.

/// Implements `Backend<T>` for `$public` by forwarding to `$native`, which implements it for `f32`
/// and `f64`. The statics also keep the library's heavy generic code out of downstream builds.
macro_rules! forward {
    ($public:ident => $native:ident) => {
        fn native<T: Scalar>() -> &'static dyn Backend<T> {
            static SINGLE: &dyn Backend<f32> = &$native;
            static DOUBLE: &dyn Backend<f64> = &$native;
            let both: [&dyn std::any::Any; 2] = [&SINGLE, &DOUBLE];
            both.into_iter()
                .find_map(|native| native.downcast_ref().copied())
                .expect("Scalar is sealed")
        }

        impl<T: Scalar> Backend<T> for $public {
            fn product(&self, out: MatMut<'_, T>, alpha: T, a: MatRef<'_, T>, b: MatRef<'_, T>) {
                native().product(out, alpha, a, b);
            }

            fn gram(&self, out: MatMut<'_, T>, alpha: T, a: MatRef<'_, T>) {
                native().gram(out, alpha, a);
            }

            fn cholesky(&self, a: MatMut<'_, T>) -> bool {
                native().cholesky(a)
            }

            fn solve_triangular(&self, t: MatRef<'_, T>, triangle: Triangle, b: MatMut<'_, T>) {
                native().solve_triangular(t, triangle, b);
            }

            fn qr(&self, a: MatMut<'_, T>, q: Option<MatMut<'_, T>>) {
                native().qr(a, q);
            }

            fn symmetric_eigen(&self, a: MatMut<'_, T>, values: &mut [T]) -> bool {
                native().symmetric_eigen(a, values)
            }

            fn in_double_precision(&self) -> Option<std::sync::Arc<dyn Backend<f64>>> {
                Some(std::sync::Arc::new($public))
            }
        }
    };
}
