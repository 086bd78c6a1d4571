//! A Lasso solver that is chosen at run time.

use std::any::Any;
use std::fmt::Debug;
use std::sync::Arc;

use coca_traits::Scalar;

use super::problem::{Iterate, Lasso};
use super::solver::{Attempt, LassoSolver};

/// The workspace of whichever solver was chosen, once it has run.
pub type AnyWorkspace = Option<Box<dyn Any>>;

/// Any [`LassoSolver`], with the type of its workspace erased so that it can be a trait object.
///
/// Every solver implements it, and a `Box` or an `Arc` of it is a solver again.
///
/// ```
/// use coca_sparse::lasso::{Admm, DynLassoSolver, Lasso, Newton};
/// # use coca_traits::MatRef;
///
/// let name = "admm";
/// let solver: Box<dyn DynLassoSolver<f64>> = match name {
///     "admm" => Box::new(Admm::new()),
///     _ => Box::new(Newton::new()),
/// };
/// let problem = Lasso::new(MatRef::column_major(&[1.0, -1.0], 1, 2)?, &[3.0, 2.0], 1.0, 1.0)?;
/// assert!(problem.solve(&solver, &mut problem.zero(), &mut Default::default())?.converged());
/// # Ok::<(), coca_traits::Error>(())
/// ```
pub trait DynLassoSolver<T>: Debug + Send + Sync {
    /// [`LassoSolver::improve`]. A `workspace` that is empty, or is of another solver's type, is made afresh.
    fn improve_dyn(
        &self,
        problem: &Lasso<'_, T>,
        iterate: &mut Iterate<T>,
        workspace: &mut AnyWorkspace,
    ) -> Attempt
    where
        T: Scalar;
}

impl<T: Scalar, S: LassoSolver<T>> DynLassoSolver<T> for S {
    fn improve_dyn(
        &self,
        problem: &Lasso<'_, T>,
        iterate: &mut Iterate<T>,
        workspace: &mut AnyWorkspace,
    ) -> Attempt {
        let mut own: Box<S::Workspace> = workspace
            .take()
            .and_then(|any| any.downcast().ok())
            .unwrap_or_default();
        let attempt = self.improve(problem, iterate, &mut own);
        *workspace = Some(own);
        attempt
    }
}

// Not for every `Box<S>`: another crate may have implemented the trait for a box of its own type.
impl<T: Scalar> LassoSolver<T> for Box<dyn DynLassoSolver<T> + '_> {
    type Workspace = AnyWorkspace;

    fn improve(
        &self,
        problem: &Lasso<'_, T>,
        iterate: &mut Iterate<T>,
        workspace: &mut AnyWorkspace,
    ) -> Attempt {
        self.as_ref().improve_dyn(problem, iterate, workspace)
    }
}

impl<T: Scalar> LassoSolver<T> for Arc<dyn DynLassoSolver<T> + '_> {
    type Workspace = AnyWorkspace;

    fn improve(
        &self,
        problem: &Lasso<'_, T>,
        iterate: &mut Iterate<T>,
        workspace: &mut AnyWorkspace,
    ) -> Attempt {
        self.as_ref().improve_dyn(problem, iterate, workspace)
    }
}
