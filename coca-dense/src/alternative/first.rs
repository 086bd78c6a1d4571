//! Formulation 1: ‖v‖ = 1.

use coca_traits::internal::{
    Design, Direction, Grid, Method, Options, Scale, Solution, Solver, Tick, map, require, require_non_negative,
    try_map, vector,
};
use coca_traits::{Error, Matrix, Result, Scalar, Setting, Sparsity, Status};

use super::pencil::Pencil;
use super::sphere::{Point, Sphere};
use crate::reduction::sample_gram;

/// The appendix's first formulation: min ½‖X − θXvuᵀ‖² + (ρ/2)‖Yv‖² + λ‖v‖₁ over θ and unit u and v.
///
/// It is PCA at ρ = 0, but as ρ grows it tends to the direction of least ‖Yv‖ and not to CCA. θ and u
/// are solved in closed form, and v by descent on the sphere from several starts; the status's
/// residual is the relative length of the shortest subgradient there. The
/// [`eigenvalue`](coca_traits::Component::eigenvalue) is the variance that Xv accounts for,
/// vᵀΣ²v/vᵀΣv. It gives one component, and holds a copy of wide data when λ > 0.
///
/// ```
/// use coca_dense::Formulation1;
/// # use coca_traits::{Matrix, Views};
/// # let table = |view: usize| Matrix::from_fn(20, 3, move |i, j| ((i * (j + view + 1)) as f64).sin());
/// # let views = Views::new([table(0), table(1)])?;
///
/// let model = Formulation1::new().rho(1.0).lambda(0.5).fit(&views)?;
/// assert!(model.converged());
/// # Ok::<(), coca_traits::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Formulation1<T = f64> {
    options: Options<T>,
    setting: Setting,
}

impl<T: Scalar> Formulation1<T> {
    /// ρ = 0 and λ = 0, on centred and scaled columns.
    pub fn new() -> Self {
        Self { options: Options::default(), setting: Setting::default() }
    }

    /// Sets the weight λ of ‖v‖₁. However large it is, one feature remains.
    pub fn lambda(mut self, lambda: f64) -> Self {
        self.setting.sparsity = Sparsity::Lambda(lambda);
        self
    }

    coca_traits::estimator_methods!();
}

coca_traits::estimator_traits!(Formulation1);

#[doc(hidden)]
impl<T: Scalar> Method<T> for Formulation1<T> {
    coca_traits::method_accessors!();

    /// Both squared terms scale with the number of samples.
    fn rescaled(&self, setting: &Setting, share: f64) -> Setting {
        match setting.sparsity {
            Sparsity::Lambda(lambda) => Setting::new(setting.rho, Sparsity::Lambda(lambda * share)),
            _ => setting.clone(),
        }
    }

    fn solver<'a>(&'a self, design: &Design<'a, T>) -> Result<Box<dyn Solver<T> + 'a>> {
        require(
            self.options.components == 1,
            "the number of components",
            "1 in formulation 1",
            self.options.components,
        )?;
        let pencil = Pencil::new(design, 1)?;
        let (gram, largest) = (sample_gram(design.linalg(), &pencil.reduction.views), pencil.largest_variance()?);
        let mut starts = vec![pencil.reduction.coupled(-(design.views() as f64), 1.0, 1)?.swap_remove(0).vector];
        for rho in [0.0, largest, 100.0 * largest] {
            starts.insert(starts.len() - 1, pencil.leading_loadings(rho)?);
        }
        Ok(Box::new(Descent { pencil, gram, largest, starts }))
    }
}

struct Descent<'a, T> {
    pencil: Pencil<'a, T>,
    gram: Matrix<T>,
    /// ‖X‖₂².
    largest: f64,
    /// Reduced loadings: PCA's, two on the way to CCA, and those of least disagreement.
    starts: Vec<Vec<T>>,
}

impl<T: Scalar> Descent<'_, T> {
    /// The lowest point reached from any of the starts; of equally low ones, the first.
    fn lowest(&self, views: &[Matrix<T>], rho: f64, lambda: f64, starts: Vec<Vec<T>>) -> (Point<T>, Status) {
        let sphere = Sphere { views, gram: &self.gram, rho: T::of(rho), lambda: T::of(lambda) };
        // Every start is taken far enough to rank it, and only the best to the end.
        let fine = T::epsilon().powf(T::of(0.55));
        let rough = fine.max(T::of(1e-5));
        let margin = (rough * rough + T::of(16.0) * T::epsilon()) * T::of(self.largest);
        let reached = map(starts, |start| sphere.descend(start, rough));
        let best = (1..reached.len())
            .fold(0, |best, k| if reached[k].0.value < reached[best].0.value - margin { k } else { best });
        let (point, status) = sphere.descend(reached[best].0.v.clone(), fine);
        (point, Status::new(status.stop, status.iterations + reached[best].1.iterations, status.residual))
    }

    fn lift(&self, mut w: &[T]) -> Vec<T> {
        let reduction = &self.pencil.reduction;
        let parts: Vec<Vec<T>> =
            reduction.views.iter().filter_map(|z| Some(w.split_off(..z.columns())?.to_vec())).collect();
        reduction.lift(&[&parts]).swap_remove(0)
    }

    fn at(&self, rho: f64, lambda: f64, views: &[Matrix<T>]) -> Direction<T> {
        let design = &self.pencil.reduction.design;
        // Without λ, v is kept in the views' row spaces. Outside them it could hide its length where
        // X does not see it, and the minimum would not be attained.
        let (mut point, mut status) = self.lowest(&self.pencil.reduction.views, rho, 0.0, self.starts.clone());
        point.v = self.lift(&point.v);
        if lambda > 0.0 {
            let mut starts: Vec<_> = std::iter::once(point.v).chain(self.starts.iter().map(|w| self.lift(w))).collect();
            starts.extend(self.vertices(rho, views));
            (point, status) = self.lowest(views, rho, lambda, starts);
        }
        let scale = Scale::Own { eigenvalue: point.variance, objective: design.total() / T::of(2.0) + point.value };
        Direction { lambdas: vec![lambda; design.views()], ..Direction::new(point.v, scale, status) }
    }

    /// Each view's best single feature, which is where a large λ ends.
    fn vertices(&self, rho: f64, views: &[Matrix<T>]) -> Vec<Vec<T>> {
        let design = &self.pencil.reduction.design;
        let vertex = |(view, x): (usize, &Matrix<T>)| {
            let image = design.linalg().product(self.gram.view(), x.view());
            let gain = |j: usize| {
                let squared = vector::norm_squared(x.column(j));
                T::dot(x.column(j), image.column(j)) / squared - T::of(rho * (views.len() - 1) as f64) * squared
            };
            let mut v = vec![T::zero(); design.columns()];
            v[design.span(view).start + vector::descending(&(0..x.columns()).map(gain).collect::<Vec<_>>())[0]] =
                T::one();
            v
        };
        views.iter().enumerate().map(vertex).collect()
    }
}

impl<T: Scalar> Solver<T> for Descent<'_, T> {
    fn grid(&self) -> Result<Grid> {
        let levels =
            [0.0, 0.003, 0.01, 0.03, 0.1].map(|share| Sparsity::Lambda(Grid::rounded(share * self.largest, 2)));
        Ok(Grid { rhos: Grid::rhos_between(0.03, 10.0, 6), levels: levels.to_vec() })
    }

    fn solve(&self, settings: &[Setting], tick: Tick<'_>) -> Result<Vec<Solution<T>>> {
        let design = &self.pencil.reduction.design;
        let lambdas = try_map(settings, |setting| {
            require_non_negative("rho", setting.rho).and_then(|()| design.check_rho(setting.rho))?;
            let limit = Design::<T>::largest_square();
            match setting.sparsity {
                Sparsity::Dense => Ok(0.0),
                Sparsity::Lambda(lambda) => {
                    require((0.0..limit).contains(&lambda), "lambda", format_args!("from 0 to {limit:.0e}"), lambda)
                        .map(|()| lambda)
                }
                ref other => {
                    Err(Error::invalid("the sparsity", "a lambda in formulation 1", format_args!("{other:?}")))
                }
            }
        })?;
        let sparse = lambdas.iter().any(|&lambda| lambda > 0.0);
        let views: Vec<_> =
            (0..design.views()).filter(|_| sparse).map(|view| design.gather(design.span(view))).collect();
        try_map(settings.iter().zip(lambdas), |(setting, lambda)| {
            tick()
                .map(|()| Solution { directions: vec![self.at(setting.rho, lambda, &views)], ..Solution::new(setting) })
        })
    }
}
