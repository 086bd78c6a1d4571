//! Fits from moments run on the backend that was chosen.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use coca::backend::{Backend, Nalgebra, Triangle};
use coca::{Coca, Estimator, MatMut, MatRef, Moments, Scalar};

use crate::support::data::planted;
use crate::support::*;

/// A backend that counts its products in `f64`.
#[derive(Clone, Debug, Default)]
struct Counting(Arc<AtomicUsize>);

impl Counting {
    fn take(&self) -> usize {
        self.0.swap(0, Ordering::Relaxed)
    }
}

impl<T: Scalar> Backend<T> for Counting {
    fn product(&self, out: MatMut<'_, T>, alpha: T, a: MatRef<'_, T>, b: MatRef<'_, T>) {
        self.0
            .fetch_add(usize::from(T::NAME == "f64"), Ordering::Relaxed);
        Nalgebra.product(out, alpha, a, b);
    }

    fn cholesky(&self, a: MatMut<'_, T>) -> bool {
        Nalgebra.cholesky(a)
    }

    fn solve_triangular(&self, t: MatRef<'_, T>, triangle: Triangle, b: MatMut<'_, T>) {
        Nalgebra.solve_triangular(t, triangle, b);
    }

    fn qr(&self, a: MatMut<'_, T>, q: Option<MatMut<'_, T>>) {
        Nalgebra.qr(a, q);
    }

    fn symmetric_eigen(&self, a: MatMut<'_, T>, values: &mut [T]) -> bool {
        Nalgebra.symmetric_eigen(a, values)
    }

    fn in_double_precision(&self) -> Option<Arc<dyn Backend<f64>>> {
        Some(Arc::new(self.clone()))
    }
}

#[test]
fn moments_are_gathered_and_factored_by_the_chosen_backend() {
    let data = views::<f64>(&planted(100, &[40, 30], 1));
    let backend = Counting::default();
    let mut moments = Moments::new(&[40, 30]).unwrap();
    moments.add_with_backend(&data, backend.clone()).unwrap();
    assert!(backend.take() > 0);

    // In single precision, only the factor of the moments takes products in `f64`.
    let coca = Coca::<f32>::new().rho(0.1).backend(backend.clone());
    let model = coca.fit_moments(&moments).unwrap();
    assert!(backend.take() > 0);
    let expected = Coca::new().rho(0.1).fit(&data).unwrap();
    assert_small!(
        error(
            &vector(model.components()[0].v()),
            &vector(expected.components()[0].v())
        ),
        1e-3
    );
}
