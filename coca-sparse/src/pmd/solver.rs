//! The alternations of sparse PCA and sparse CCA.

use coca_dense::internal::{DenseSolver, Form};
use coca_traits::internal::{
    Design, Direction, Grid, Scale, Solution, Solver, Tick, require, try_map, vector,
};
use coca_traits::{Error, Matrix, Parameter, Result, Scalar, Setting, Sparsity, Status, Stop};

use super::projection::bound_l1;

/// The alternation is a power method. This many steps reach √ε in `f64` at a rate of 0.99.
const MAX_ITERATIONS: usize = 2_000;

/// The rounding error of Xⱼᵀu for a unit u, in units of ε‖Xⱼ‖: that of a projection and a product.
const PRODUCT_ROUNDING: f64 = 4.0;

/// The bounds in the grid.
const GRID_SIZE: u8 = 10;

/// The tightest bound in the grid. It keeps about two features, where 1 keeps one.
const TIGHTEST_BOUND: f64 = 1.2;

/// The most that the tightest bound's share may be, so that the grid of a narrow view still varies.
const TIGHTEST_SHARE: f64 = 0.9;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Pca,
    Cca,
}

pub struct PmdSolver<'a, T> {
    design: Design<'a, T>,
    kind: Kind,
    /// Each view's scores under the solution without a bound, for each component.
    starts: Vec<Vec<Vec<T>>>,
}

/// A finished component of sparse CCA, which later ones are deflated by.
struct Deflation<T> {
    v: Vec<T>,
    /// The cross-products of its scores, view by view.
    products: Matrix<T>,
}

impl<'a, T: Scalar> PmdSolver<'a, T> {
    pub fn new(design: &Design<'a, T>, kind: Kind, components: usize) -> Result<Self> {
        let design = design.compressed()?;
        let form = match kind {
            Kind::Pca => Form::Variance,
            Kind::Cca => Form::CrossProducts,
        };
        let (values, starts): (Vec<T>, Vec<_>) = DenseSolver::new(&design, components)?
            .eigenscores(form, components)?
            .into_iter()
            .unzip();
        // The cross-products can have a lower rank than the data.
        let rank = values
            .iter()
            .take_while(|&&value| value > T::epsilon() * design.total())
            .count();
        if rank < components {
            return Err(Error::too_many_components(components, rank));
        }
        Ok(Self {
            design,
            kind,
            starts,
        })
    }

    /// Applies `update` to v until it stops changing.
    fn iterate(&self, mut update: impl FnMut(&mut Vec<T>)) -> Result<Direction<T>> {
        // The objective is then right to ε.
        let tolerance = T::epsilon().sqrt();
        let mut v = vec![T::zero(); self.design.columns()];
        let mut iterations = 0;
        loop {
            self.design.checkpoint()?;
            let before = v.clone();
            update(&mut v);
            let change = vector::distance(&v, &before);
            iterations += 1;
            if change <= tolerance || iterations == MAX_ITERATIONS {
                let stop = if change <= tolerance {
                    Stop::Converged
                } else {
                    Stop::IterationLimit
                };
                return Ok(Direction::new(
                    v,
                    Scale::Free,
                    Status::new(stop, iterations, change.as_f64()),
                ));
            }
        }
    }

    /// Sparse principal components, with orthogonal u.
    fn pca(&self, share: f64) -> Result<Vec<Direction<T>>> {
        let design = &self.design;
        let mut earlier = Matrix::zeros(design.rows(), 0);
        let mut directions = Vec::new();
        for start in &self.starts {
            let mut u = vector::sum(start);
            vector::project_off(&mut u, &earlier);
            let mut direction = self.iterate(|v| {
                // v ← S(Xᵀu, δ), normalised.
                *v = design.transposed(&u);
                bound_l1(v, bound(share, design.columns()));
                // u ← Xv. Its length does not matter to the next v.
                u = design.times(v);
                vector::project_off(&mut u, &earlier);
            })?;
            let singular_value = vector::normalize(&mut u);
            self.clear_orthogonal_views(&mut direction.v, singular_value);
            directions.push(direction);
            earlier.push_column(&u);
        }
        Ok(directions)
    }

    /// Zeroes the views that u is orthogonal to, as when an earlier component took a view's only
    /// feature. Their loadings are rounding errors, which would be reported as a correlation.
    fn clear_orthogonal_views(&self, v: &mut [T], singular_value: T) {
        for (view, total) in self.design.totals().iter().enumerate() {
            let own = &mut v[self.design.span(view)];
            if vector::norm(own) * singular_value
                <= T::of(PRODUCT_ROUNDING) * T::epsilon() * total.sqrt()
            {
                own.fill(T::zero());
            }
        }
    }

    /// Sparse canonical components, by ascent in one view at a time.
    fn cca(&self, share: f64) -> Result<Vec<Direction<T>>> {
        let design = &self.design;
        let mut earlier = Vec::new();
        let mut directions = Vec::new();
        for start in &self.starts {
            let mut scores = start.clone();
            let direction = self.iterate(|v| {
                for view in 0..design.views() {
                    // vⱼ ← S(Σᵢ XⱼᵀXᵢvᵢ, δ), normalised.
                    let mut own = self.gradient(view, v, &scores, &earlier);
                    bound_l1(&mut own, bound(share, design.span(view).len()));
                    scores[view] = design.view_scores(view, &[&own]).swap_remove(0);
                    v[design.span(view)].copy_from_slice(&own);
                }
            })?;
            earlier.push(self.deflation(&direction.v, &scores, &earlier));
            directions.push(direction);
        }
        Ok(directions)
    }

    /// What the component `v` takes from the cross-products that the `earlier` ones left.
    fn deflation(&self, v: &[T], scores: &[Vec<T>], earlier: &[Deflation<T>]) -> Deflation<T> {
        let products = Matrix::from_fn(scores.len(), scores.len(), |i, j| {
            let taken = |old: &Deflation<T>| {
                self.overlap(old, v, i) * self.overlap(old, v, j) * old.products[(i, j)]
            };
            T::dot(&scores[i], &scores[j]) - earlier.iter().map(taken).sum()
        });
        Deflation {
            v: v.to_vec(),
            products,
        }
    }

    /// The sum over the other views i of the deflated XⱼᵀXᵢ, times vᵢ.
    fn gradient(
        &self,
        view: usize,
        v: &[T],
        scores: &[Vec<T>],
        earlier: &[Deflation<T>],
    ) -> Vec<T> {
        let design = &self.design;
        let others = || (0..scores.len()).filter(|&other| other != view);
        let mut sum = Matrix::zeros(design.rows(), 1);
        vector::add_combination(
            sum.data_mut(),
            others().map(|other| (T::one(), scores[other].as_slice())),
        );
        let mut g = vec![T::zero(); design.span(view).len()];
        design.add_transposed(view, sum.view(), vec![&mut g]);
        for old in earlier {
            let weight: T = others()
                .map(|other| old.products[(view, other)] * self.overlap(old, v, other))
                .sum();
            T::axpy(&mut g, -weight, &old.v[design.span(view)]);
        }
        g
    }

    /// The inner product of `v` with an earlier component's, within one view.
    fn overlap(&self, old: &Deflation<T>, v: &[T], view: usize) -> T {
        T::dot(&old.v[self.design.span(view)], &v[self.design.span(view)])
    }
}

/// The bound on ‖v‖₁. No unit vector meets one below 1.
fn bound(share: f64, features: usize) -> f64 {
    (share * (features as f64).sqrt()).max(1.0)
}

impl<T: Scalar> Solver<T> for PmdSolver<'_, T> {
    /// Bounds in equal ratios, from none down to about two features.
    fn grid(&self) -> Result<Grid> {
        let widest = (0..self.design.views())
            .map(|view| self.design.span(view).len())
            .max()
            .unwrap_or(1);
        let features = if self.kind == Kind::Pca {
            self.design.columns()
        } else {
            widest
        };
        let least = (TIGHTEST_BOUND / (features as f64).sqrt()).min(TIGHTEST_SHARE);
        let share = |k: u8| least.powf(f64::from(k) / f64::from(GRID_SIZE - 1));
        let level = |k: u8| Sparsity::L1Share(Grid::rounded(share(k), 3));
        Ok(Grid {
            rhos: vec![0.0],
            levels: (0..GRID_SIZE).map(level).collect(),
        })
    }

    fn solve(&self, settings: &[Setting], tick: Tick<'_>) -> Result<Vec<Solution<T>>> {
        try_map(settings, |setting| {
            require(
                setting.rho == 0.0,
                Parameter::Rho,
                "0 for sparse PCA and sparse CCA",
                setting.rho,
            )?;
            let share = match setting.sparsity {
                Sparsity::Dense => 1.0,
                Sparsity::L1Share(share) => share,
                ref other => {
                    return Err(Error::invalid(
                        Parameter::Sparsity,
                        "an L1 share",
                        format_args!("{other:?}"),
                    ));
                }
            };
            require(
                share > 0.0 && share <= 1.0,
                Parameter::L1Share,
                "above 0 and at most 1",
                share,
            )?;
            let directions = match self.kind {
                Kind::Pca => self.pca(share)?,
                Kind::Cca => self.cca(share)?,
            };
            tick()?;
            Ok(Solution {
                directions,
                ..Solution::new(setting)
            })
        })
    }
}
