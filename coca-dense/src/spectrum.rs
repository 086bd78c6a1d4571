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

use coca_traits::internal::memory::{self, bytes_of};
use coca_traits::internal::{Linalg, Scale, lazily, vector};
use coca_traits::{Error, Matrix, Result, Scalar};

use crate::agreement::{Agreement, Inverse};
use crate::lanczos::{Eigenpair, leading};
use crate::reduction::Reduction;
use crate::ridge::Ridge;

/// The ρμ above which H is too crowded to use. Its relative gaps are 1 − ρμ times those of λ, so here
/// it has lost about one digit. The value is not round, so that synthetic data does not land on it and
/// have the two halves of a tie fall to different operators.
const CROWDED: f64 = 0.913;

/// The eigenvalue after the last is known well enough to tell them apart once its residual is this
/// share of their gap.
const GAP_SHARE: f64 = 0.01;

/// Eigenvalues tie within [`TIE_ROUNDING`] times ε to this power. An eigenvector is right to the
/// operator's rounding error over its gap, so one that is called unique has a third of its digits.
const TIE_EXPONENT: f64 = 2.0 / 3.0;

/// The operator's rounding error in units of ε: a factorisation, a solve and two products.
const TIE_ROUNDING: f64 = 4.0;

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
    /// H.
    Ridge,
    /// [`Inverse`].
    Inverse,
}

#[derive(Clone, Copy)]
struct Eigenvalue<T> {
    operator: Operator,
    value: T,
}

impl<T: Scalar> Eigenvalue<T> {
    fn ties_with(self, next: Self) -> bool {
        let tolerance = T::of(TIE_ROUNDING) * T::epsilon().powf(T::of(TIE_EXPONENT));
        self.operator == next.operator && self.value - next.value <= tolerance * self.value
    }
}

/// Whether the k-th of `eigenvalues` ties with neither neighbour.
fn is_simple<T: Scalar>(eigenvalues: &[Eigenvalue<T>], k: usize) -> bool {
    let ties_above = k > 0 && eigenvalues[k - 1].ties_with(eigenvalues[k]);
    let ties_below = eigenvalues
        .get(k + 1)
        .is_some_and(|&next| eigenvalues[k].ties_with(next));
    !ties_above && !ties_below
}

/// The operator for crowded eigenvalues.
struct Fallback<T> {
    inverse: Inverse<T>,
    /// The number of components that it is accurate for.
    components: usize,
}

/// The eigenproblem at one ρ.
pub struct Spectrum<'r, 'a, T> {
    reduction: &'r Reduction<'a, T>,
    agreement: &'r OnceLock<Agreement<T>>,
    rho: T,
    ridges: Vec<Ridge<T>>,
    /// Made only once H has proved crowded.
    fallback: OnceCell<Result<Option<Fallback<T>>>>,
}

impl<'r, 'a, T: Scalar> Spectrum<'r, 'a, T> {
    pub fn new(
        reduction: &'r Reduction<'a, T>,
        agreement: &'r OnceLock<Agreement<T>>,
        rho: T,
    ) -> Result<Self> {
        let views = T::of(reduction.views.len() as f64);
        let alpha = if rho.is_finite() { T::one() } else { T::zero() };
        let beta = if rho.is_finite() { rho * views } else { views };
        let ridge = |z| Ridge::new(reduction.design.linalg(), z, alpha, beta);
        let ridges = memory::try_map_within(reduction.design.fit_bytes(), &reduction.views, ridge)?;
        Ok(Self {
            reduction,
            agreement,
            rho,
            ridges,
            fallback: OnceCell::new(),
        })
    }

    /// The first `count` components. A tie of the last with the next is looked for only if `check_ties`.
    pub fn modes(&self, count: usize, check_ties: bool) -> Result<Vec<Mode<T>>> {
        let order = self.reduction.design.rows();
        let mut locked = Matrix::zeros(order, 0);
        let mut eigenvalues = Vec::new();
        for _ in 0..count {
            let (operator, pair) = self.next(&locked)?;
            // One more product damps the errors that the ridge regressions would magnify.
            let mut u = self.apply(operator, &pair.vector);
            vector::project_off(&mut u, &locked);
            vector::normalize(&mut u);
            locked.push_column(&u);
            eigenvalues.push(Eigenvalue {
                operator,
                value: pair.value,
            });
        }
        if check_ties && count < order {
            eigenvalues.push(self.estimate_after(eigenvalues[count - 1], &locked)?);
        }
        Ok((0..count)
            .map(|k| self.mode(eigenvalues[k], locked.column(k), is_simple(&eigenvalues, k)))
            .collect())
    }

    fn linalg(&self) -> &Linalg<T> {
        self.reduction.design.linalg()
    }

    /// The leading eigenpair after those in `locked`, from the operator that resolves it best.
    fn next(&self, locked: &Matrix<T>) -> Result<(Operator, Eigenpair<T>)> {
        // At ρ = ∞ the operator is already ρH.
        let weight = if self.rho.is_finite() {
            self.rho
        } else {
            T::one()
        };
        let has_fallback = || {
            self.fallback()
                .is_some_and(|fallback| locked.columns() < fallback.components)
        };
        let crowded = |mu: T| weight * mu > T::of(CROWDED) && has_fallback();

        let pair = self.lanczos(Operator::Ridge, locked, &|mu, _| {
            crowded(mu) || self.refusal().is_some()
        })?;
        let is_crowded = crowded(pair.value);
        if let Some(error) = self.refusal() {
            return Err(error.clone());
        }
        if is_crowded {
            Ok((
                Operator::Inverse,
                self.lanczos(Operator::Inverse, locked, &|_, _| false)?,
            ))
        } else {
            Ok((Operator::Ridge, pair))
        }
    }

    /// The eigenvalue after `last`, only well enough to tell the two apart.
    fn estimate_after(&self, last: Eigenvalue<T>, locked: &Matrix<T>) -> Result<Eigenvalue<T>> {
        let apart = |value: T, residual: T| residual < T::of(GAP_SHARE) * (last.value - value);
        let pair = self.lanczos(last.operator, locked, &apart)?;
        Ok(Eigenvalue {
            operator: last.operator,
            value: pair.value,
        })
    }

    fn lanczos(
        &self,
        operator: Operator,
        locked: &Matrix<T>,
        enough: &dyn Fn(T, T) -> bool,
    ) -> Result<Eigenpair<T>> {
        leading(self.linalg(), &|x| self.apply(operator, x), locked, enough)
    }

    fn apply(&self, operator: Operator, x: &[T]) -> Vec<T> {
        if operator == Operator::Inverse
            && let Some(fallback) = self.fallback()
        {
            return fallback.inverse.apply(x);
        }
        let mut y = vec![T::zero(); x.len()];
        for ridge in &self.ridges {
            ridge
                .half
                .t()
                .add_product(&ridge.half.view().times(x), &mut y);
        }
        y
    }

    /// The fallback, made on first use. If that fails there is none, and the caller returns the [`refusal`](Self::refusal).
    fn fallback(&self) -> Option<&Fallback<T>> {
        self.fallback
            .get_or_init(|| self.make_fallback())
            .as_ref()
            .ok()?
            .as_ref()
    }

    /// Why the fallback, though needed, could not be made.
    fn refusal(&self) -> Option<&Error> {
        self.fallback.get()?.as_ref().err()
    }

    fn make_fallback(&self) -> Result<Option<Fallback<T>>> {
        let order = self.reduction.design.rows();
        let square = bytes_of::<T>(order, order);
        memory::require("an exact fit at this rho", square)?;
        if let Some(fallback) = self.fallback_by_subtraction() {
            return Ok(Some(fallback));
        }
        // `Agreement` keeps two squares and two copies of the views, and an inverse stacks three squares and two more.
        let views: f64 = self
            .reduction
            .views
            .iter()
            .map(|z| bytes_of::<T>(order, z.columns()))
            .sum();
        memory::require("an exact fit at this rho", 5.0 * square + 4.0 * views)?;
        Ok(self.fallback_by_agreement())
    }

    /// The cheap way, if it keeps half of the digits.
    fn fallback_by_subtraction(&self) -> Option<Fallback<T>> {
        let design = &self.reduction.design;
        // The subtraction magnifies rounding errors by at most ρM‖Zⱼ‖².
        let magnification =
            self.rho * T::of(design.views() as f64) * vector::max_abs(design.totals());
        if magnification * T::epsilon().sqrt() >= T::one() {
            return None;
        }
        let halves: Vec<_> = self.ridges.iter().map(|ridge| &ridge.half).collect();
        let inverse = Inverse::by_subtraction(self.linalg(), &halves, self.rho)?;
        Some(Fallback {
            inverse,
            components: usize::MAX,
        })
    }

    /// It serves the perfectly agreeing components. Past them ρλ is bounded, so H is good enough.
    fn fallback_by_agreement(&self) -> Option<Fallback<T>> {
        let agreement = lazily(self.agreement, || {
            Agreement::new(self.linalg(), &self.reduction.views)
        });
        match agreement.perfect() {
            0 => None,
            components => Some(Fallback {
                inverse: agreement.inverse(self.linalg(), self.rho),
                components,
            }),
        }
    }

    /// Theorem 1's λ and w, from an eigenpair of either operator.
    fn mode(
        &self,
        Eigenvalue { operator, value }: Eigenvalue<T>,
        u: &[T],
        unique: bool,
    ) -> Mode<T> {
        let rho = self.rho;
        let scale = match operator {
            Operator::Inverse => {
                Scale::Eigenvalue(value * T::of(self.ridges.len() as f64).powi(2) - rho.recip())
            }
            Operator::Ridge if rho.is_finite() => {
                Scale::Eigenvalue(value / (T::one() - rho * value))
            }
            Operator::Ridge => Scale::Vanishing,
        };
        // 1 + ρλ. At ρ = ∞ it is divided by ρ, as Aⱼ is.
        let factor = match scale {
            Scale::Eigenvalue(lambda) if rho.is_finite() => T::one() + rho * lambda,
            Scale::Eigenvalue(lambda) => lambda,
            _ => T::one(),
        };
        let w = self
            .ridges
            .iter()
            .map(|ridge| ridge.regress(u, factor))
            .collect();
        Mode {
            u: u.to_vec(),
            w,
            scale,
            unique,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_halves_of_a_tie_are_marked_and_their_neighbours_are_not() {
        let eigenvalues = [3.0, 2.0, 2.0 - 1e-12, 1.0].map(|value| Eigenvalue {
            operator: Operator::Ridge,
            value,
        });
        assert_eq!(
            [0, 1, 2, 3].map(|k| is_simple(&eigenvalues, k)),
            [true, false, false, true]
        );
    }
}
