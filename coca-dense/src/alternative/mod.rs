//! The two formulations of the paper's last appendix.
//!
//! Both minimise ½‖X − θXvuᵀ‖² + (ρ/2)‖Yv‖². With Σ = XᵀX the best θu is Σv/vᵀΣv, which turns the
//! first term into ½(‖X‖² − vᵀΣ²v/vᵀΣv). They differ in how they fix the length of v.

mod first;
mod second;
mod sphere;

use coca_traits::internal::Linalg;
use coca_traits::{Matrix, Scalar};
pub use first::Formulation1;
pub use second::{Formulation2, Pencil};

/// XXᵀ, from the views side by side.
fn sample_gram<T: Scalar>(linalg: &Linalg<T>, views: &[Matrix<T>]) -> Matrix<T> {
    let mut gram = Matrix::zeros(views[0].rows(), views[0].rows());
    views.iter().for_each(|view| linalg.add_gram(gram.view_mut(), T::one(), view.t()));
    gram.mirror_lower();
    gram
}
