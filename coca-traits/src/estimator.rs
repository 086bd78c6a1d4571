//! What every method of finding components has in common.

use crate::data::Design;
use crate::model::assemble;
use crate::options::Options;
use crate::{Error, Model, Result, Scalar, Setting, Sparsity, Status, Views, Warning};

/// A method of finding components, which cross-validation and resampling can drive.
///
/// The trait is sealed: it is implemented by the estimators of this project.
pub trait Estimator<T: Scalar>: Method<T> {}

/// The working part of [`Estimator`].
pub trait Method<T: Scalar>: Sync {
    /// Preprocessing, components and backend.
    fn options(&self) -> &Options<T>;

    /// The setting that `fit` uses.
    fn setting(&self) -> Setting;

    /// Does the work that all settings share.
    fn solver<'a>(&'a self, design: &Design<'a, T>) -> Result<Box<dyn Solver<T> + 'a>>;
}

/// A method, prepared for one design.
pub trait Solver<T>: Sync {
    /// One solution for each setting.
    fn solve(&self, settings: &[Setting], tick: Tick<'_>) -> Result<Vec<Solution<T>>>;
}

/// Called when a setting is done. An error stops the work.
pub type Tick<'a> = &'a (dyn Fn() -> Result<()> + Sync);

/// What a solver finds for one setting.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Solution<T> {
    pub setting: Setting,
    pub directions: Vec<Direction<T>>,
    pub warnings: Vec<Warning>,
}

impl<T> Solution<T> {
    /// A solution without components yet.
    pub fn new(setting: &Setting) -> Self {
        Self { setting: setting.clone(), directions: Vec::new(), warnings: Vec::new() }
    }
}

/// One component's loadings, over the design's columns.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Direction<T> {
    pub v: Vec<T>,
    pub scale: Scale<T>,
    pub status: Status,
    /// λ for each view, if there is one.
    pub lambdas: Vec<f64>,
    pub trace: Vec<T>,
}

impl<T> Direction<T> {
    /// A direction without a λ or a trace.
    pub fn new(v: Vec<T>, scale: Scale<T>, status: Status) -> Self {
        Self { v, scale, status, lambdas: Vec::new(), trace: Vec::new() }
    }
}

/// What the length of v means.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scale<T> {
    /// It is the paper's, and ‖Xv‖ should be this eigenvalue.
    Eigenvalue(T),
    /// It is the paper's, and the objective has this L1 term.
    Penalized(T),
    /// The paper's v is zero in the limit, and this is its direction.
    Vanishing,
}

/// Fits `method` at its own setting.
pub fn fit<T: Scalar>(method: &dyn Method<T>, views: &Views<'_, T>) -> Result<Model<T>> {
    not_empty(fit_path(method, views, &[method.setting()])?.swap_remove(0))
}

/// Turns a model without components into the error that says why.
pub fn not_empty<T: Scalar>(model: Model<T>) -> Result<Model<T>> {
    match (model.warnings().last(), &model.setting().sparsity) {
        (Some(&Warning::EmptyComponent { component: 0, lambda_max }), Sparsity::Lambda(_) | Sparsity::Share(_)) => {
            Err(Error::NoFeatures { lambda_max })
        }
        (Some(Warning::EmptyComponent { component: 0, .. }), sparsity) => {
            let requirement = "loose enough that some fit meets it (identical columns are selected together)";
            Err(Error::invalid("the limit on features", requirement, format_args!("{sparsity:?}")))
        }
        _ => Ok(model),
    }
}

/// Fits `method` at each setting.
pub fn fit_path<T: Scalar>(
    method: &dyn Method<T>,
    views: &Views<'_, T>,
    settings: &[Setting],
) -> Result<Vec<Model<T>>> {
    let design = Design::new(views, method.options())?;
    let solutions = method.solver(&design)?.solve(settings, &|| Ok(()))?;
    assemble(&design, solutions)
}
