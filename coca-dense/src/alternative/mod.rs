//! The two formulations of the paper's last appendix.
//!
//! Both minimise ½‖X − θXvuᵀ‖² + (ρ/2)‖Yv‖². With Σ = XᵀX the best θu is Σv/vᵀΣv, which turns the
//! first term into ½(‖X‖² − vᵀΣ²v/vᵀΣv). They differ in how they fix the length of v.

mod first;
mod graded;
mod multistart;
mod pencil;
mod second;
mod sphere;

pub use first::Formulation1;
pub use pencil::Pencil;
pub use second::Formulation2;
