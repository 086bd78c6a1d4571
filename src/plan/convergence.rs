//! What a fit that did not converge is worth, and what may help it.

use coca_sparse::internal::Controls;
use coca_traits::{Model, Scalar, Sparsity, Status, Stop, Warning};

use super::{FitPlan, Formulation, Solver};

/// The residual bounds the relative error of one step. Below this, that is beyond the three decimals that are read.
const USABLE: f64 = 1e-3;

/// Above this, not even the first digit of a loading is known.
const ROUGH: f64 = 0.1;

/// How far the loadings of a component that did not converge can be relied on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Worth {
    /// The large ones are settled.
    Usable,
    /// They show a tendency at most.
    Rough,
    /// They may be anything.
    Unusable,
}

impl Worth {
    /// Goes by the residual.
    pub fn of(status: Status) -> Self {
        if status.residual <= USABLE {
            Self::Usable
        } else if status.residual <= ROUGH {
            Self::Rough
        } else {
            Self::Unusable
        }
    }
}

/// A change that may let a fit converge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Remedy {
    NewtonSolver,
    DoublePrecision,
    FewerComponents,
    FewerGaps,
    SmallerRho,
    MoreIterations,
    LooserTolerance,
}

impl FitPlan {
    /// The changes that apply to `model`, the most promising first. `status` is that of the fit that failed, if it is known.
    pub fn remedies<T: Scalar>(&self, model: &Model<T>, status: Option<Status>) -> Vec<Remedy> {
        let has_gaps = model
            .warnings()
            .iter()
            .any(|warning| matches!(warning, Warning::Filled { .. }));
        let is_dense = matches!(
            model.setting().sparsity,
            Sparsity::Dense | Sparsity::Lambda(0.0)
        );
        // Folds are also fitted at other settings than the model's.
        let may_be_sparse = !is_dense || status.is_none();
        let uses_lasso = self.formulation == Formulation::Coca && may_be_sparse;
        // Without gaps, only passes can leave a dense fit unfinished.
        let uses_passes = self.formulation == Formulation::Coca && !may_be_sparse && !has_gaps;
        let has_controls = uses_lasso || uses_passes || self.formulation == Formulation::Sdp;
        // A Lasso step and the filling of gaps have limits of their own, which end a fit sooner.
        let defaults = Controls::<T>::default();
        let limit = self.max_iterations.unwrap_or(if uses_passes {
            defaults.limits.passes
        } else {
            defaults.max_iterations
        });
        let ran_out = status
            .is_none_or(|status| status.stop == Stop::IterationLimit && status.iterations >= limit);
        let is_close = status.is_some_and(|status| Worth::of(status) == Worth::Usable);
        let candidates = [
            (
                Remedy::NewtonSolver,
                uses_lasso && self.solver != Solver::Newton,
            ),
            (Remedy::DoublePrecision, size_of::<T>() < size_of::<f64>()),
            (Remedy::FewerComponents, has_gaps && self.components > 1),
            (Remedy::MoreIterations, has_controls && ran_out),
            (Remedy::LooserTolerance, has_controls && is_close),
            (Remedy::SmallerRho, model.rho() > 0.0 || status.is_none()),
            (Remedy::FewerGaps, has_gaps),
        ];
        candidates
            .into_iter()
            .filter(|&(_, applies)| applies)
            .map(|(remedy, _)| remedy)
            .collect()
    }
}
