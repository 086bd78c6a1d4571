//! The alternations of sparse PCA and sparse CCA.

use coca_dense::internal::DenseSolver;
use coca_traits::internal::{Design, Direction, Grid, Scale, Solution, Solver, Tick, require, try_map, vector};
use coca_traits::{Error, Matrix, Result, Scalar, Setting, Sparsity, Status, Stop};

use super::Kind;
use super::projection::bound_l1;

const MAX_ITERATIONS: usize = 2_000;

pub struct PmdSolver<'a, T> {
    design: Design<'a, T>,
    kind: Kind,
    /// Each view's scores under the solution without a bound, for each component.
    starts: Vec<Vec<Vec<T>>>,
}

/// A finished component of sparse CCA, which later ones are deflated by.
struct Pair<T> {
    v: Vec<T>,
    /// The cross-products of its scores, view by view.
    products: Matrix<T>,
}

impl<'a, T: Scalar> PmdSolver<'a, T> {
    pub fn new(design: &Design<'a, T>, kind: Kind, components: usize) -> Result<Self> {
        let design = design.compressed();
        let own = if kind == Kind::Pca { 0.0 } else { -1.0 };
        let pairs = DenseSolver::new(&design, components)?.coupled(own, 1.0, components)?;
        // The cross-products can have a lower rank than the data.
        let rank = pairs.iter().take_while(|pair| pair.0 > T::epsilon() * design.total()).count();
        if rank < components {
            return Err(Error::too_many_components(components, rank));
        }
        Ok(Self { design, kind, starts: pairs.into_iter().map(|pair| pair.1).collect() })
    }

    /// Applies `update` to v until it stops changing.
    fn iterate(&self, mut update: impl FnMut(&mut Vec<T>)) -> Direction<T> {
        let (mut v, tolerance) = (vec![T::zero(); self.design.columns()], T::epsilon().sqrt());
        let mut iterations = 0;
        loop {
            let before = v.clone();
            update(&mut v);
            let change = vector::distance(&v, &before);
            iterations += 1;
            if change <= tolerance || iterations == MAX_ITERATIONS {
                let stop = if change <= tolerance { Stop::Converged } else { Stop::IterationLimit };
                return Direction::new(v, Scale::Free, Status::new(stop, iterations, change.as_f64()));
            }
        }
    }

    fn pca(&self, share: f64) -> Vec<Direction<T>> {
        let (design, mut earlier) = (&self.design, Matrix::zeros(self.design.rows(), 0));
        let component = |start: &Vec<Vec<T>>| {
            let mut u = vector::sum(start);
            vector::project_off(&mut u, &earlier);
            let direction = self.iterate(|v| {
                *v = design.transposed(&u);
                bound_l1(v, bound(share, design.columns()));
                u = design.times(v);
                vector::project_off(&mut u, &earlier);
            });
            vector::normalize(&mut u);
            earlier.push_column(&u);
            direction
        };
        self.starts.iter().map(component).collect()
    }

    fn cca(&self, share: f64) -> Vec<Direction<T>> {
        let (design, mut earlier) = (&self.design, Vec::<Pair<T>>::new());
        let component = |start: &Vec<Vec<T>>| {
            let mut scores = start.clone();
            let direction = self.iterate(|v| {
                for view in 0..design.views() {
                    let mut g = self.pull(view, v, &scores, &earlier);
                    bound_l1(&mut g, bound(share, design.span(view).len()));
                    scores[view] = design.view_scores(view, &[&g]).swap_remove(0);
                    v[design.span(view)].copy_from_slice(&g);
                }
            });
            let products = Matrix::from_fn(scores.len(), scores.len(), |i, j| {
                let deflated = earlier.iter().map(|pair| {
                    self.overlap(pair, &direction.v, i) * self.overlap(pair, &direction.v, j) * pair.products[(i, j)]
                });
                T::dot(&scores[i], &scores[j]) - deflated.sum()
            });
            earlier.push(Pair { v: direction.v.clone(), products });
            direction
        };
        self.starts.iter().map(component).collect()
    }

    /// The sum over the other views i of the deflated XⱼᵀXᵢ, times vᵢ.
    fn pull(&self, view: usize, v: &[T], scores: &[Vec<T>], earlier: &[Pair<T>]) -> Vec<T> {
        let (design, others) = (&self.design, || (0..scores.len()).filter(|&other| other != view));
        let (mut sum, mut g) = (Matrix::zeros(design.rows(), 1), vec![T::zero(); design.span(view).len()]);
        vector::add_combination(sum.data_mut(), others().map(|other| (T::one(), scores[other].as_slice())));
        design.add_transposed(view, sum.view(), vec![&mut g]);
        for pair in earlier {
            let weight: T = others().map(|other| pair.products[(view, other)] * self.overlap(pair, v, other)).sum();
            T::axpy(&mut g, -weight, &pair.v[design.span(view)]);
        }
        g
    }

    fn overlap(&self, pair: &Pair<T>, v: &[T], view: usize) -> T {
        T::dot(&pair.v[self.design.span(view)], &v[self.design.span(view)])
    }
}

fn bound(share: f64, features: usize) -> f64 {
    (share * (features as f64).sqrt()).max(1.0)
}

impl<T: Scalar> Solver<T> for PmdSolver<'_, T> {
    /// Ten bounds in equal ratios, from none down to about two features.
    fn grid(&self) -> Result<Grid> {
        let widest = (0..self.design.views()).map(|view| self.design.span(view).len()).max().unwrap_or(1);
        let features = if self.kind == Kind::Pca { self.design.columns() } else { widest };
        let least = (1.2 / (features as f64).sqrt()).min(0.9);
        let level = |k: u8| Sparsity::L1Share(Grid::rounded(least.powf(f64::from(k) / 9.0), 3));
        Ok(Grid { rhos: vec![0.0], levels: (0..10).map(level).collect() })
    }

    fn solve(&self, settings: &[Setting], tick: Tick<'_>) -> Result<Vec<Solution<T>>> {
        try_map(settings, |setting| {
            require(setting.rho == 0.0, "rho", "0 for sparse PCA and sparse CCA", setting.rho)?;
            let share = match setting.sparsity {
                Sparsity::Dense => 1.0,
                Sparsity::L1Share(share) => share,
                ref other => return Err(Error::invalid("the sparsity", "an L1 share", format_args!("{other:?}"))),
            };
            require(share > 0.0 && share <= 1.0, "the L1 share", "above 0 and at most 1", share)?;
            let directions = if self.kind == Kind::Pca { self.pca(share) } else { self.cca(share) };
            tick().map(|()| Solution { directions, ..Solution::new(setting) })
        })
    }
}
