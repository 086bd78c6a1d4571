//! What a fit that did not converge is worth, and what may help it.

use coca::{Model, Scalar, Sparsity, Status, Stop, Warning};
use coca_sparse::internal::Controls;

use crate::front_end::Dialect;
use crate::spec::{Formulation, Solver, Spec};
use crate::text::{counted, short};

/// The residual bounds the relative error of one step. Below this, that is beyond the three decimals that are read.
const USABLE: f64 = 1e-3;

/// Above this, not even the first digit of a loading is known.
const ROUGH: f64 = 0.1;

/// A change that may let a fit converge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Remedy {
    NewtonSolver,
    DoublePrecision,
    FewerComponents,
    FewerGaps,
    SmallerRho,
    MoreIterations,
    LooserTolerance,
}

/// The changes that apply to `model`, the most promising first. `status` is that of the fit that failed, if it is known.
pub fn remedies<T: Scalar>(spec: &Spec, model: &Model<T>, status: Option<Status>) -> Vec<Remedy> {
    let mut warnings = model.warnings().iter();
    let has_gaps = warnings.any(|warning| matches!(warning, Warning::Filled { .. }));
    let is_dense = matches!(
        model.setting().sparsity,
        Sparsity::Dense | Sparsity::Lambda(0.0)
    );
    // Folds are also fitted at other settings than the model's.
    let may_be_sparse = !is_dense || status.is_none();
    let uses_lasso = spec.formulation == Formulation::Coca && may_be_sparse;
    // Without gaps, only passes can leave a dense fit unfinished.
    let uses_passes = spec.formulation == Formulation::Coca && !may_be_sparse && !has_gaps;
    let has_controls = uses_lasso || uses_passes || spec.formulation == Formulation::Sdp;
    // A Lasso step and the filling of gaps have limits of their own, which end a fit sooner.
    let defaults = Controls::<T>::default();
    let limit = spec.max_iterations.unwrap_or(if uses_passes {
        defaults.limits.passes
    } else {
        defaults.max_iterations
    });
    let ran_out = status
        .is_none_or(|status| status.stop == Stop::IterationLimit && status.iterations >= limit);
    let is_close = status.is_some_and(|status| status.residual <= USABLE);
    let has_other_solver = uses_lasso && spec.solver != Solver::Newton;
    let has_several = spec.component_count() > 1;
    let candidates = [
        (Remedy::NewtonSolver, has_other_solver),
        (Remedy::DoublePrecision, size_of::<T>() < size_of::<f64>()),
        (Remedy::FewerComponents, has_gaps && has_several),
        (Remedy::MoreIterations, has_controls && ran_out),
        (Remedy::LooserTolerance, has_controls && is_close),
        (Remedy::SmallerRho, model.rho() > 0.0 || status.is_none()),
        (Remedy::FewerGaps, has_gaps),
    ];
    let applying = candidates.into_iter().filter(|&(_, applies)| applies);
    applying.map(|(remedy, _)| remedy).collect()
}

/// How far a fit that did not converge got, and what its loadings are worth.
pub fn shortfall(status: Status) -> String {
    let verdict = if status.residual <= USABLE {
        "its loadings can be used, though the smallest may still change"
    } else if status.residual <= ROUGH {
        "its loadings are only a rough guide, and should not be reported"
    } else {
        "its loadings cannot be used"
    };
    let ended = if status.stop == Stop::Stalled {
        "stalled"
    } else {
        "stopped"
    };
    format!(
        "it {ended} after {} with a relative residual of {}, so {verdict}",
        counted(status.iterations, "iteration"),
        short(status.residual)
    )
}

/// What to change, as the end of a warning.
pub fn advice(remedies: &[Remedy], dialect: &dyn Dialect) -> String {
    if remedies.is_empty() {
        return String::new();
    }
    let changes = remedies.iter().map(|remedy| match remedy {
        Remedy::NewtonSolver => dialect.setting("solver", "newton"),
        Remedy::DoublePrecision => dialect.setting("precision", "f64"),
        Remedy::FewerComponents => format!("fewer {}", dialect.option("components")),
        Remedy::FewerGaps => "leaving out the samples or features with the most gaps".into(),
        Remedy::SmallerRho => format!("a smaller {}", dialect.option("rhos")),
        Remedy::MoreIterations => format!("a higher {}", dialect.option("max_iterations")),
        Remedy::LooserTolerance => {
            format!("a {} above that residual", dialect.option("tolerance"))
        }
    });
    format!("; try {}", changes.collect::<Vec<_>>().join(", or "))
}
