//! What a method of finding components gives to the code that drives it.

use crate::data::Design;
use crate::data::terms::Options;
use crate::{Result, Scalar, Setting, Sparsity, Status, Warning};

/// The working part of an [`Estimator`](crate::Estimator).
pub trait Method<T: Scalar>: Send + Sync {
    /// Preprocessing, components and backend.
    fn options(&self) -> &Options<T>;

    /// The setting that `fit` uses.
    fn setting(&self) -> Setting;

    /// The setting at which a `share` of the samples gives the fit that all of them give at `setting`.
    fn rescaled(&self, setting: &Setting, share: f64) -> Setting;

    /// How much agreement counts beside variance at `rho`, on data whose largest squared singular value is given.
    /// A method that has no such scale takes any positive ρ as infinite.
    fn relative_rho(&self, rho: f64, _top_variance: f64) -> f64 {
        if rho > 0.0 { f64::INFINITY } else { 0.0 }
    }

    /// σ₁², the largest squared singular value of any view of `design`.
    fn top_variance(&self, design: &Design<'_, T>) -> Result<f64> {
        design.top_variance()
    }

    /// Does the work that all settings share.
    fn solver<'a>(&'a self, design: &Design<'a, T>) -> Result<Box<dyn Solver<T> + 'a>>;
}

/// A method, prepared for one design.
pub trait Solver<T>: Sync {
    /// The settings worth trying on this design.
    fn grid(&self) -> Result<Grid>;

    /// Whether it works by passes, for which a huge ρ is out of reach.
    fn is_iterative(&self) -> bool {
        false
    }

    /// `setting`, or the closest one that can be solved on this design, which is a fold's.
    fn nearest_feasible(&self, setting: Setting) -> Setting {
        setting
    }

    /// One solution for each setting.
    fn solve(&self, settings: &[Setting], tick: Tick<'_>) -> Result<Vec<Solution<T>>>;

    /// The solution near `previous`, which is one for slightly different data.
    fn resume(&self, previous: &Solution<T>) -> Result<Solution<T>> {
        Ok(self
            .solve(&[self.nearest_feasible(previous.setting.clone())], &|| {
                Ok(())
            })?
            .swap_remove(0))
    }
}

/// Values of ρ and levels of sparsity, each to be tried with each.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Grid {
    pub rhos: Vec<f64>,
    pub levels: Vec<Sparsity>,
}

impl Grid {
    /// 0, and `count` values from `low` to `high` in equal ratios.
    pub fn rhos_between(low: f64, high: f64, count: usize) -> Vec<f64> {
        let steps = (0..count)
            .map(|k| Self::rounded(low * (high / low).powf(k as f64 / (count - 1) as f64), 2));
        std::iter::once(0.0).chain(steps).collect()
    }

    /// `x` to so many significant digits, so that a chosen value can be read out and typed in again.
    pub fn rounded(x: f64, digits: usize) -> f64 {
        format!("{x:.*e}", digits - 1).parse().unwrap_or(x)
    }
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
        Self {
            setting: setting.clone(),
            directions: Vec::new(),
            warnings: Vec::new(),
        }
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
    /// Whether the λ were solved for along with v. It may then be a saddle point, which a refit must look for in the same way.
    pub is_fixed_point: bool,
    pub trace: Vec<T>,
}

impl<T> Direction<T> {
    /// A direction without a λ or a trace.
    pub fn new(v: Vec<T>, scale: Scale<T>, status: Status) -> Self {
        Self {
            v,
            scale,
            status,
            lambdas: Vec::new(),
            is_fixed_point: false,
            trace: Vec::new(),
        }
    }
}

/// What the length of v means.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scale<T> {
    /// It is the paper's, and ‖Xv‖ should be this eigenvalue.
    Eigenvalue(T),
    /// It is the paper's, and the objective has this L1 term.
    Penalized(T),
    /// The method fixes it by a rule of its own, so that least squares gives the reconstruction.
    Free,
    /// As `Free`, but the method has an eigenvalue and an objective of its own.
    #[allow(missing_docs)]
    Own { eigenvalue: T, objective: T },
    /// The paper's v is zero in the limit, and this is its direction.
    Vanishing,
}
