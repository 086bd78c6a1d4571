//! What every method of finding components has in common.

use crate::data::Design;
use crate::model::assemble;
use crate::options::Options;
use crate::{Model, Result, Scalar, Setting, Status, Views, Warning};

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
    fn solve(&self, settings: &[Setting]) -> Result<Vec<Solution<T>>>;
}

/// What a solver finds for one setting.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Solution<T> {
    pub setting: Setting,
    pub directions: Vec<Direction<T>>,
    pub warnings: Vec<Warning>,
}

/// One component's loadings, over the design's columns.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Direction<T> {
    pub v: Vec<T>,
    pub scale: Scale<T>,
    pub status: Status,
}

/// What the length of v means.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scale<T> {
    /// It is the paper's, and ‖Xv‖ should be this eigenvalue.
    Eigenvalue(T),
    /// The paper's v is zero in the limit, and this is its direction.
    Vanishing,
}

/// Fits `method` at its own setting.
pub fn fit<T: Scalar>(method: &dyn Method<T>, views: &Views<'_, T>) -> Result<Model<T>> {
    Ok(fit_path(method, views, &[method.setting()])?.swap_remove(0))
}

/// Fits `method` at each setting.
pub fn fit_path<T: Scalar>(
    method: &dyn Method<T>,
    views: &Views<'_, T>,
    settings: &[Setting],
) -> Result<Vec<Model<T>>> {
    let design = Design::new(views, method.options())?;
    let solutions = method.solver(&design)?.solve(settings)?;
    assemble(&design, solutions)
}
