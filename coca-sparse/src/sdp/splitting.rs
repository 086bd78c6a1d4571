//! Douglas–Rachford splitting (ADMM) between the semidefinite cone and the other constraints.
//!
//! The state A holds both V = A₊ and the cone's multiplier σA₋.

use coca_traits::internal::{Anderson, Linalg, vector};
use coca_traits::{Matrix, Result, Scalar, Status, Stop};

use super::Optimum;
use super::cone::Cone;
use super::constraints::Multipliers;

/// Iterations between certificates, and between extrapolations.
const PERIOD: usize = 8;

const RELAXATION: f64 = 1.6;

/// The problem at one ρ, scaled so that the largest diagonal entry of Σ is 1.
pub struct Splitting<'s, T> {
    linalg: &'s Linalg<T>,
    sigma: &'s Matrix<T>,
    m: Matrix<T>,
    /// The optimum without a bound.
    ceiling: f64,
    state: Matrix<T>,
    penalty: f64,
    multipliers: Multipliers,
    cone: Cone<T>,
}

/// One application of the splitting's map.
struct Sweep<T> {
    v: Matrix<T>,
    /// The projection on the other constraints, and what its thresholding removed.
    w: Vec<T>,
    clipped: Vec<T>,
    distance: T,
}

fn inner<T: Scalar>(a: &Matrix<T>, b: &Matrix<T>) -> f64 {
    a.data().iter().zip(b.data()).map(|(a, b)| a.as_f64() * b.as_f64()).sum()
}

/// ‖V‖₁.
pub fn l1<T: Scalar>(v: &Matrix<T>) -> f64 {
    v.data().iter().map(|v| v.as_f64().abs()).sum()
}

impl<'s, T: Scalar> Splitting<'s, T> {
    /// Starts from `v`, the solution without a bound, whose value is `ceiling`.
    pub fn new(linalg: &'s Linalg<T>, sigma: &'s Matrix<T>, m: Matrix<T>, v: Matrix<T>, ceiling: f64) -> Self {
        let penalty =
            0.1 * (vector::norm(m.data()) / vector::norm(v.data()).min(T::one())).as_f64().max(f64::MIN_POSITIVE);
        Self {
            linalg,
            sigma,
            m,
            ceiling,
            state: v,
            penalty,
            multipliers: Multipliers::default(),
            cone: Cone::default(),
        }
    }

    /// tr(MV).
    pub fn value(&self, v: &Matrix<T>) -> f64 {
        inner(&self.m, v)
    }

    /// The best V on one diagonal entry. It has ‖V‖₁ = 1, the least possible.
    pub fn vertex(&self) -> Matrix<T> {
        let order = self.m.rows();
        let merit = |j: usize| {
            if self.sigma[(j, j)] >= T::one() - T::of(64.0) * T::epsilon() { self.m[(j, j)] } else { T::min_value() }
        };
        let best = vector::descending(&(0..order).map(merit).collect::<Vec<_>>())[0];
        let mut v = Matrix::zeros(order, order);
        v[(best, best)] = self.sigma[(best, best)].recip();
        v
    }

    /// Solves for ‖V‖₁ ≤ `radius` > 1, from wherever the last call ended. It also says which
    /// features the thresholded iterate selects.
    pub fn solve(&mut self, radius: f64, tolerance: f64, max_iterations: usize) -> Result<(Optimum<T>, Vec<bool>)> {
        let (order, mut anderson) = (self.m.rows(), Anderson::new(PERIOD));
        let (mut best, mut upper_bound) = (self.vertex(), self.ceiling);
        let (mut sweep, mut next_adaptation) = (self.sweep(radius)?, 3 * PERIOD);
        let mut anchor = [(); 2].map(|()| vec![T::zero(); order * order]);
        for iteration in 1.. {
            if iteration % PERIOD == 0 || iteration >= max_iterations {
                best = self.feasible(&sweep.v, radius).filter(|v| self.value(v) > self.value(&best)).unwrap_or(best);
                let value = self.value(&best);
                // A value near zero is a difference of larger terms, and Σ² gives their size.
                let gap_to = |bound: f64| (bound - value).max(0.0) / value.abs().max(bound.abs()).max(1.0);
                // The bound costs an eigendecomposition, so it waits until it could be enough.
                let hope = self.penalty * (radius * self.multipliers.threshold - self.multipliers.trace);
                let mut infeasibility = 0.0;
                if gap_to(hope.min(upper_bound)) <= tolerance || iteration >= max_iterations {
                    let bound;
                    (bound, infeasibility) = self.dual_bound(&sweep, radius)?;
                    upper_bound = upper_bound.min(bound);
                }
                let gap = gap_to(upper_bound);
                if gap <= tolerance || iteration >= max_iterations {
                    let status = Status::new(
                        if gap <= tolerance { Stop::Converged } else { Stop::IterationLimit },
                        iteration,
                        gap,
                    );
                    let residuals = [
                        (sweep.distance / vector::norm(&sweep.w)).as_f64(),
                        infeasibility / vector::norm(self.m.data()).as_f64(),
                    ];
                    let selected = sweep.w.chunks(order).map(|column| vector::max_abs(column) > T::zero()).collect();
                    let upper_bound = upper_bound.max(value);
                    return Ok((
                        Optimum { matrix: best, value, upper_bound, residuals, rank_one_share: 1.0, status },
                        selected,
                    ));
                }
            }
            if iteration == next_adaptation {
                next_adaptation += (next_adaptation / 4).next_multiple_of(3 * PERIOD);
                self.adapt(&sweep.v, &mut anchor);
                anderson.clear();
                sweep = self.sweep(radius)?;
            }
            let before = self.state.clone();
            T::axpy(self.state.data_mut(), T::of(RELAXATION), &vector::difference(&sweep.w, sweep.v.data()));
            anderson.push(before.data(), self.state.data());
            sweep = match (iteration % PERIOD == PERIOD / 2).then(|| anderson.extrapolate()).flatten() {
                Some(guess) => self.try_guess(&guess, sweep.distance, radius)?,
                None => self.sweep(radius)?,
            };
        }
        unreachable!("the loop returns at the limit of iterations")
    }

    /// Moves to `guess`, unless it is further from a fixed point than `distance`.
    fn try_guess(&mut self, guess: &[T], distance: T, radius: f64) -> Result<Sweep<T>> {
        let plain = self.state.clone();
        self.state.data_mut().copy_from_slice(guess);
        self.state.mirror_lower();
        let sweep = self.sweep(radius)?;
        if sweep.distance <= distance {
            return Ok(sweep);
        }
        self.state = plain;
        self.sweep(radius)
    }

    /// V = A₊, and W = the projection of 2V − A + M/σ.
    fn sweep(&mut self, radius: f64) -> Result<Sweep<T>> {
        let v = self.cone.positive_part(self.linalg, &self.state)?;
        let mut b = self.m.clone().scaled(T::of(self.penalty.recip()));
        vector::add_combination(b.data_mut(), [(T::of(2.0), v.data()), (-T::one(), self.state.data())]);
        self.multipliers.update(b.data(), self.sigma.data(), radius);
        T::axpy(b.data_mut(), T::of(self.multipliers.trace), self.sigma.data());
        let w: Vec<T> =
            b.data().iter().map(|&c| vector::soft_threshold(c, T::of(self.multipliers.threshold))).collect();
        Ok(Sweep { clipped: vector::difference(b.data(), &w), distance: vector::distance(&w, v.data()), v, w })
    }

    /// Moves σ towards where the primal and the dual part of the state have travelled equally far
    /// since `anchor`, which holds both parts and is then moved up to them.
    fn adapt(&mut self, v: &Matrix<T>, anchor: &mut [Vec<T>; 2]) {
        let mut negative = vector::difference(self.state.data(), v.data());
        let ratio = (vector::distance(&negative, &anchor[1]) / vector::distance(v.data(), &anchor[0])).sqrt();
        let ratio = if ratio.is_nan() { T::one() } else { ratio.max(T::of(0.2)).min(T::of(5.0)) };
        vector::scale(&mut negative, ratio.recip());
        self.state = v.clone();
        T::axpy(self.state.data_mut(), T::one(), &negative);
        self.penalty *= ratio.as_f64();
        *anchor = [v.data().to_vec(), negative];
    }

    /// For any ν and U, tr(MV) ≤ ν + r‖U‖∞ + r · λ_max(M − U − νΣ)₊, because tr V ≤ ‖V‖₁ ≤ r.
    /// It returns that bound and that eigenvalue.
    fn dual_bound(&self, sweep: &Sweep<T>, radius: f64) -> Result<(f64, f64)> {
        let (mut slack, nu) = (self.m.clone(), -self.penalty * self.multipliers.trace);
        vector::add_combination(
            slack.data_mut(),
            [(T::of(-self.penalty), &sweep.clipped[..]), (T::of(-nu), self.sigma.data())],
        );
        let excess = self.linalg.eigen(slack)?.0[0].as_f64().max(0.0);
        Ok((nu + radius * (self.penalty * vector::max_abs(&sweep.clipped).as_f64() + excess), excess))
    }

    /// A semidefinite `v` scaled to tr(ΣV) = 1, and mixed with the vertex as far as ‖V‖₁ needs.
    fn feasible(&self, v: &Matrix<T>, radius: f64) -> Option<Matrix<T>> {
        let trace = Some(inner(self.sigma, v)).filter(|&trace| trace > T::epsilon().as_f64() * l1(v))?;
        let size = l1(v) / trace;
        let share = if size > radius { (size - radius) / (size - 1.0) } else { 0.0 };
        let mut mixed = self.vertex().scaled(T::of(share));
        T::axpy(mixed.data_mut(), T::of((1.0 - share) / trace), v.data());
        Some(mixed)
    }
}
