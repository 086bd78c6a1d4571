//! The leading eigenpairs of the reduced problem at one ρ.
//!
//! For M views, YᵀY = M · blockdiag(XⱼᵀXⱼ) − XᵀX. So with Aⱼ = I + ρM ZⱼᵀZⱼ, Theorem 1 becomes
//!
//! Hu = μu, where H = Σ ZⱼAⱼ⁻¹Zⱼᵀ, λ = μ/(1 − ρμ) and wⱼ = (1 + ρλ)Aⱼ⁻¹Zⱼᵀu:
//!
//! one ridge regression for each view. As ρμ nears 1 the eigenvalues of H crowd together, and the
//! operator of [`crate::agreement`] takes over.

use std::cell::OnceCell;
use std::sync::OnceLock;

use coca_traits::backend::Triangle;
use coca_traits::internal::{Linalg, Scale, lazily, map, vector};
use coca_traits::{Matrix, Result, Scalar};

use crate::agreement::{Agreement, Inverse};
use crate::lanczos::{Eigenpair, leading};
use crate::reduction::Reduction;

/// The ρμ above which H is too crowded to use.
const CROWDED: f64 = 0.913;

/// One component of the reduced problem.
pub struct Mode<T> {
    pub u: Vec<T>,
    /// wⱼ for each view.
    pub w: Vec<Vec<T>>,
    pub scale: Scale<T>,
    pub unique: bool,
}

/// The operator that an eigenvalue belongs to.
#[derive(Clone, Copy, PartialEq)]
enum Operator {
    Ridge,
    Inverse,
}

/// One view's term of H.
struct Ridge<T> {
    /// L with LLᵀ = Aⱼ. At ρ = ∞ it is the limit of Aⱼ/ρ, which makes H the limit of ρH.
    root: Matrix<T>,
    /// L⁻¹Zⱼᵀ, whose Gram matrix is the term.
    half: Matrix<T>,
}

/// The eigenproblem at one ρ.
pub struct Spectrum<'r, 'a, T> {
    reduction: &'r Reduction<'a, T>,
    agreement: &'r OnceLock<Agreement<T>>,
    rho: T,
    ridges: Vec<Ridge<T>>,
    /// The inverse, and the number of components that it is accurate for.
    inverse: OnceCell<(Option<Inverse<T>>, usize)>,
}

impl<'r, 'a, T: Scalar> Spectrum<'r, 'a, T> {
    pub fn new(reduction: &'r Reduction<'a, T>, agreement: &'r OnceLock<Agreement<T>>, rho: T) -> Self {
        let (linalg, views) = (reduction.design.linalg(), T::of(reduction.views.len() as f64));
        let (alpha, beta) = if rho.is_finite() { (T::one(), rho * views) } else { (T::zero(), views) };
        let ridges = map(&reduction.views, |z| {
            let root = linalg.ridge_root(alpha, beta, z.view());
            let mut half = Matrix::copy_of(z.t());
            if beta > T::zero() {
                linalg.solve(root.view(), Triangle::Lower, half.view_mut());
            }
            Ridge { root, half }
        });
        Self { reduction, agreement, rho, ridges, inverse: OnceCell::new() }
    }

    /// The first `count` components. Ties are looked for only if `check_ties`.
    pub fn modes(&self, count: usize, check_ties: bool) -> Result<Vec<Mode<T>>> {
        let order = self.reduction.design.rows();
        let mut locked = Matrix::zeros(order, 0);
        let mut found = Vec::new();
        for _ in 0..count {
            let (operator, Eigenpair { value, vector: estimate }) = self.next(&locked)?;
            // One more product damps the errors that the ridge regressions would magnify.
            let mut u = self.apply(operator, &estimate);
            vector::project_off(&mut u, &locked);
            vector::normalize(&mut u);
            locked.push_column(&u);
            found.push((operator, value));
        }
        if check_ties && count < order {
            // The next eigenvalue is wanted only well enough to tell it from the last.
            let (operator, last) = found[count - 1];
            let apart = |value: T, residual: T| residual < T::of(0.01) * (last - value);
            found.push((operator, leading(self.linalg(), &|x| self.apply(operator, x), &locked, &apart)?.value));
        }
        let tolerance = T::epsilon().powf(T::of(2.0 / 3.0));
        let tied = |pair: &[(Operator, T)]| pair[0].0 == pair[1].0 && pair[0].1 - pair[1].1 <= tolerance * pair[0].1;
        let unique = |k: usize| !found[k.saturating_sub(1)..found.len().min(k + 2)].windows(2).any(tied);
        Ok((0..count).map(|k| self.mode(found[k], locked.column(k), unique(k))).collect())
    }

    fn linalg(&self) -> &Linalg<T> {
        self.reduction.design.linalg()
    }

    /// The leading eigenpair after those in `locked`, from the operator that resolves it best.
    fn next(&self, locked: &Matrix<T>) -> Result<(Operator, Eigenpair<T>)> {
        let weight = if self.rho.is_finite() { self.rho } else { T::one() };
        let crowded = |mu: T| weight * mu > T::of(CROWDED) && locked.columns() < self.inverse().1;
        let pair = leading(self.linalg(), &|x| self.apply(Operator::Ridge, x), locked, &|mu, _| crowded(mu))?;
        if !crowded(pair.value) {
            return Ok((Operator::Ridge, pair));
        }
        Ok((Operator::Inverse, leading(self.linalg(), &|x| self.apply(Operator::Inverse, x), locked, &|_, _| false)?))
    }

    fn apply(&self, operator: Operator, x: &[T]) -> Vec<T> {
        if operator == Operator::Inverse
            && let Some(inverse) = &self.inverse().0
        {
            return inverse.apply(x);
        }
        let mut y = vec![T::zero(); x.len()];
        self.ridges.iter().for_each(|ridge| ridge.half.t().add_product(&ridge.half.view().times(x), &mut y));
        y
    }

    fn inverse(&self) -> &(Option<Inverse<T>>, usize) {
        self.inverse.get_or_init(|| {
            let (linalg, design) = (self.linalg(), &self.reduction.design);
            // The subtraction magnifies rounding errors by at most ρM‖Zⱼ‖².
            let magnification = self.rho * T::of(design.views() as f64) * vector::max_abs(design.totals());
            let halves: Vec<_> = self.ridges.iter().map(|ridge| &ridge.half).collect();
            if magnification * T::epsilon().sqrt() < T::one()
                && let Some(inverse) = Inverse::by_subtraction(linalg, &halves, self.rho)
            {
                return (Some(inverse), usize::MAX);
            }
            let agreement = lazily(self.agreement, || Agreement::new(linalg, &self.reduction.views));
            // Past the perfectly agreeing components ρλ is bounded, so H is good enough.
            let perfect = agreement.perfect();
            ((perfect > 0).then(|| agreement.inverse(linalg, self.rho)), perfect)
        })
    }

    fn mode(&self, (operator, value): (Operator, T), u: &[T], unique: bool) -> Mode<T> {
        let rho = self.rho;
        let scale = match operator {
            Operator::Inverse => Scale::Eigenvalue(value * T::of(self.ridges.len() as f64).powi(2) - rho.recip()),
            Operator::Ridge if rho.is_finite() => Scale::Eigenvalue(value / (T::one() - rho * value)),
            Operator::Ridge => Scale::Vanishing,
        };
        let length = match scale {
            Scale::Eigenvalue(lambda) if rho.is_finite() => T::one() + rho * lambda,
            Scale::Eigenvalue(lambda) => lambda,
            _ => T::one(),
        };
        let regress = |ridge: &Ridge<T>| {
            let mut w = ridge.half.view().times(u);
            vector::solve_lower_transposed(&ridge.root, &mut w);
            vector::scale(&mut w, length);
            w
        };
        Mode { u: u.to_vec(), w: self.ridges.iter().map(regress).collect(), scale, unique }
    }
}
