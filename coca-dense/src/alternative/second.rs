//! Formulation 2: ‖Xv‖ = 1.

use coca_traits::internal::{
    Design, Direction, Grid, Method, Options, Scale, Solution, Solver, Tick, map, require, require_non_negative,
    try_map, vector,
};
use coca_traits::{Error, Matrix, Result, Scalar, Setting, Sparsity, Status, Warning};

use super::sample_gram;
use crate::reduction::Reduction;

/// The appendix's second formulation: max vᵀ(Σ² − ρYᵀY)v subject to vᵀΣv = 1, where Σ = XᵀX.
///
/// It runs from PCA to CCA as CoCA does, but its ρ has the unit of ‖X‖². The components are the
/// leading generalised eigenvectors, [`eigenvalue`](coca_traits::Component::eigenvalue) is the
/// maximum, and the objective is ½(‖X‖² − eigenvalue). When Σ is singular, v is the shortest of the
/// solutions. For a sparse v, see the semidefinite relaxation.
///
/// ```
/// use coca_dense::Formulation2;
/// # use coca_traits::{Matrix, Views};
/// # let table = |view: usize| Matrix::from_fn(20, 3, move |i, j| ((i * (j + view + 1)) as f64).sin());
/// # let views = Views::new([table(0), table(1)])?;
///
/// let model = Formulation2::new().rho(40.0).fit(&views)?;
/// assert!(model.components()[0].correlation() > 0.9);
/// # Ok::<(), coca_traits::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Formulation2<T = f64> {
    options: Options<T>,
    setting: Setting,
}

impl<T: Scalar> Formulation2<T> {
    /// One component at ρ = 0, on centred and scaled columns.
    pub fn new() -> Self {
        Self { options: Options::default(), setting: Setting::default() }
    }

    coca_traits::estimator_methods!();
}

coca_traits::estimator_traits!(Formulation2);

#[doc(hidden)]
impl<T: Scalar> Method<T> for Formulation2<T> {
    coca_traits::method_accessors!();

    fn rescaled(&self, setting: &Setting, share: f64) -> Setting {
        Setting::new(setting.rho * share, setting.sparsity.clone())
    }

    fn solver<'a>(&'a self, design: &Design<'a, T>) -> Result<Box<dyn Solver<T> + 'a>> {
        Ok(Box::new(Pencil::new(design, self.options.components)?))
    }
}

/// wⱼ for each view.
type Loadings<T> = Vec<Vec<T>>;

/// The generalised eigenproblem, posed on the score s = Xv so that a singular Σ does no harm.
///
/// With P the sum of the projections on the views' column spaces, the split s = Σsⱼ of least
/// disagreement is sⱼ = PⱼP⁺s. So s is an eigenvector of XXᵀ − ρ(M · P⁺ − I).
pub struct Pencil<'a, T> {
    pub(super) reduction: Reduction<'a, T>,
    /// Uⱼ and Tⱼᵀ of Zⱼ = UⱼTⱼ.
    factors: Vec<(Matrix<T>, Matrix<T>)>,
    /// The eigenvalues of P that are not zero, and their eigenvectors E.
    overlaps: Vec<T>,
    basis: Matrix<T>,
    /// EᵀXXᵀE.
    gram: Matrix<T>,
    components: usize,
}

impl<'a, T: Scalar> Pencil<'a, T> {
    /// Does the work that does not depend on ρ.
    pub fn new(design: &Design<'a, T>, components: usize) -> Result<Self> {
        let (linalg, reduction) = (design.linalg(), Reduction::new(&design.compressed()));
        let (bases, triangles): (Vec<_>, Vec<_>) = map(&reduction.views, |z| linalg.qr(z.clone())).into_iter().unzip();
        let (mut overlaps, mut basis) = linalg.eigen(sample_gram(linalg, &bases))?;
        let (views, rounding) = (T::of(bases.len() as f64), T::epsilon() * T::of(16.0 * (basis.rows() as f64).sqrt()));
        overlaps.retain(|&overlap| overlap > rounding);
        // Perfect agreement costs exactly nothing, however large ρ is.
        overlaps.iter_mut().filter(|overlap| **overlap > views - views * rounding).for_each(|overlap| *overlap = views);
        if overlaps.len() < components {
            return Err(Error::too_many_components(components, overlaps.len()));
        }
        basis.reshape(basis.rows(), overlaps.len());
        let gram = sample_gram(linalg, &map(&reduction.views, |z| linalg.product(basis.t(), z.view())));
        let factors = bases.into_iter().zip(triangles.iter().map(|t| Matrix::copy_of(t.t()))).collect();
        Ok(Self { reduction, factors, overlaps, basis, gram, components })
    }

    /// The eigenvalues from the largest down, and the reduced loadings of the leading components.
    pub(super) fn reduced(&self, rho: f64) -> Result<(Vec<T>, Vec<Loadings<T>>)> {
        let (design, views) = (&self.reduction.design, T::of(self.factors.len() as f64));
        require_non_negative("rho", rho)?;
        design.check_rho(rho / design.total().as_f64().max(1.0).powi(2))?;
        let costs: Vec<T> = self.overlaps.iter().map(|&overlap| T::of(rho) * (views / overlap - T::one())).collect();
        // The matrix is inverted about a shift, as its costs can dwarf the eigenvalues that matter.
        let shift = design.total() + design.total() - costs[0];
        let mut shifted = self.gram.clone().scaled(-T::one());
        (0..costs.len()).for_each(|i| shifted[(i, i)] += design.total() + design.total() + (costs[i] - costs[0]));
        let root = design.linalg().cholesky(shifted).ok_or(Error::numerical("formulation 2"))?;
        let mut inverse = Matrix::diagonal(costs.len(), T::one());
        design.linalg().solve(root.view(), coca_traits::backend::Triangle::Lower, inverse.view_mut());
        let (values, vectors) = design.linalg().eigen(design.linalg().gram(inverse.view()))?;
        let values: Vec<T> = values.iter().map(|value| shift - value.max(T::min_positive_value()).recip()).collect();

        let loadings = |k: usize| {
            if rho == 0.0 {
                // Every split of s is then as good, and the shortest v is PCA's.
                let s = self.basis.view().times(vectors.column(k));
                let mut w: Vec<Vec<T>> = self.reduction.views.iter().map(|z| z.t().times(&s)).collect();
                let variance: T = w.iter().map(|w| vector::norm_squared(w)).sum();
                w.iter_mut().for_each(|w| vector::scale(w, variance.recip()));
                return w;
            }
            let weights: Vec<T> =
                vectors.column(k).iter().zip(&self.overlaps).map(|(&x, &overlap)| x / overlap).collect();
            let spread = self.basis.view().times(&weights);
            let regress = |(u, root): &(Matrix<T>, Matrix<T>)| {
                let mut w = u.t().times(&spread);
                vector::solve_lower_transposed(root, &mut w);
                w
            };
            self.factors.iter().map(regress).collect()
        };
        Ok((values, (0..self.components).map(loadings).collect()))
    }

    /// The solution at one ρ.
    pub fn at(&self, setting: &Setting) -> Result<Solution<T>> {
        let (values, reduced) = self.reduced(setting.rho)?;
        let (mut solution, total) = (Solution::new(setting), self.reduction.design.total());
        for (component, v) in
            self.reduction.lift(&reduced.iter().map(Vec::as_slice).collect::<Vec<_>>()).into_iter().enumerate()
        {
            let eigenvalue = values[component];
            let tied = |other: usize| {
                other != component && (values[other] - eigenvalue).abs() <= T::of(32.0) * T::epsilon() * total
            };
            if (0..values.len()).any(tied) {
                solution.warnings.push(Warning::NotUnique { component });
            }
            let scale = Scale::Own { eigenvalue, objective: (total - eigenvalue) / T::of(2.0) };
            solution.directions.push(Direction::new(v, scale, Status::EXACT));
        }
        Ok(solution)
    }

    /// ‖X‖₂².
    pub fn largest_variance(&self) -> Result<f64> {
        Ok(self.reduced(0.0)?.0[0].as_f64())
    }

    /// Values of ρ from far below to far above ‖X‖₂².
    pub fn rho_grid(&self, count: usize) -> Result<Vec<f64>> {
        self.largest_variance().map(|largest| Grid::rhos_between(0.03 * largest, 100.0 * largest, count))
    }
}

impl<T: Scalar> Solver<T> for Pencil<'_, T> {
    fn grid(&self) -> Result<Grid> {
        Ok(Grid { rhos: self.rho_grid(10)?, levels: vec![Sparsity::Dense] })
    }

    fn solve(&self, settings: &[Setting], tick: Tick<'_>) -> Result<Vec<Solution<T>>> {
        try_map(settings, |setting| {
            let dense = matches!(setting.sparsity, Sparsity::Dense | Sparsity::Lambda(0.0));
            require(
                dense,
                "the sparsity",
                "none in formulation 2, whose sparse form is the SDP",
                format_args!("{:?}", setting.sparsity),
            )?;
            tick().and_then(|()| self.at(setting))
        })
    }
}
