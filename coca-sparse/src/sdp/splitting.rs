//! Douglas–Rachford splitting (ADMM) between the semidefinite cone and the other constraints.
//!
//! The state A holds both V = A₊ and the cone's multiplier σA₋, where σ is the penalty.

use coca_traits::internal::{Anderson, Design, vector};
use coca_traits::{Matrix, Result, Scalar, Status, Stop};

use super::cone::Cone;
use super::constraints::Multipliers;
use super::problem::Problem;
use super::relaxation::Optimum;

/// Iterations between certificates, and between extrapolations, which each cost about one more.
const PERIOD: usize = 8;

/// Over-relaxation, in the range of 1.5 to 1.8 that is usual for ADMM.
const RELAXATION: f64 = 1.6;

/// The first σ, in units of ‖M‖/‖V‖, at which M/σ would be as large as V. It is adapted later.
const FIRST_PENALTY: f64 = 0.1;

/// The least wait between changes of σ. Each one empties Anderson's memory, which takes a period to
/// refill. The wait grows to a quarter of the iterations so far, as convergence needs σ to stop changing.
const ADAPTATION_WAIT: usize = 3 * PERIOD;

/// The most that σ changes by at once, as its estimate is rough.
const MAX_ADAPTATION: f64 = 5.0;

/// When to stop.
#[derive(Clone, Copy)]
pub struct Stopping {
    /// The relative gap between the bounds that is enough.
    pub tolerance: f64,
    pub max_iterations: usize,
}

/// An optimum, and the features that it selects.
pub struct Selection<T> {
    pub optimum: Optimum<T>,
    pub selected: Vec<bool>,
}

/// The iteration at one ρ. It carries on from one radius to the next.
pub struct Splitting<'s, 'a, T> {
    design: &'s Design<'a, T>,
    problem: &'s Problem<'s, T>,
    /// The optimum without a bound.
    ceiling: f64,
    /// A.
    state: Matrix<T>,
    /// σ.
    penalty: f64,
    multipliers: Multipliers,
    cone: Cone<T>,
}

/// One application of the splitting's map.
struct Sweep<T> {
    /// The projection on the cone.
    v: Matrix<T>,
    /// The projection on the other constraints.
    w: Vec<T>,
    /// What W's thresholding removed.
    clipped: Vec<T>,
    /// ‖W − V‖, which is 0 at a fixed point.
    distance: T,
}

/// The best bounds on the optimum so far.
struct Certificate<T> {
    /// A feasible V.
    matrix: Matrix<T>,
    /// Its value.
    lower: f64,
    upper: f64,
    /// How far the multipliers were from dual feasibility, if the last check looked.
    infeasibility: f64,
}

impl<T> Certificate<T> {
    /// The relative gap from the lower bound up to `bound`.
    fn gap_to(&self, bound: f64) -> f64 {
        // A value near zero is a difference of larger terms, and Σ² gives their size.
        let size = self.lower.abs().max(bound.abs()).max(1.0);
        (bound - self.lower).max(0.0) / size
    }

    fn gap(&self) -> f64 {
        self.gap_to(self.upper)
    }
}

/// A₊ and A₋ when σ last changed.
struct Anchor<T> {
    primal: Vec<T>,
    dual: Vec<T>,
}

impl<'s, 'a, T: Scalar> Splitting<'s, 'a, T> {
    /// Starts from `v`, the solution without a bound.
    pub fn new(design: &'s Design<'a, T>, problem: &'s Problem<'s, T>, v: Matrix<T>) -> Self {
        let ceiling = T::dot(problem.m.data(), v.data()).as_f64();
        let balance = vector::norm(problem.m.data()) / vector::norm(v.data()).min(T::one());
        let penalty = FIRST_PENALTY * balance.as_f64().max(f64::MIN_POSITIVE);
        Self {
            design,
            problem,
            ceiling,
            state: v,
            penalty,
            multipliers: Multipliers::default(),
            cone: Cone::default(),
        }
    }

    /// Solves for ‖V‖₁ ≤ `radius` > 1, from wherever the last call ended.
    pub fn solve(&mut self, radius: f64, stopping: Stopping) -> Result<Selection<T>> {
        let vertex = self.problem.vertex();
        let lower = self.problem.value(&vertex);
        let mut certificate = Certificate {
            matrix: vertex,
            lower,
            upper: self.ceiling,
            infeasibility: 0.0,
        };
        let zeros = vec![T::zero(); self.state.data().len()];
        let mut anchor = Anchor {
            primal: zeros.clone(),
            dual: zeros,
        };
        let mut anderson = Anderson::new(PERIOD);
        let mut next_adaptation = ADAPTATION_WAIT;

        let mut sweep = self.sweep(radius)?;
        let mut iteration = 0;
        let stop = loop {
            iteration += 1;

            // Stop on the duality gap.
            let is_last = iteration >= stopping.max_iterations;
            if iteration % PERIOD == 0 || is_last {
                certificate.infeasibility = 0.0;
                self.improve_lower_bound(&mut certificate, &sweep, radius);
                // The upper bound costs an eigendecomposition, so it waits until it could be enough.
                let estimate = self.dual_objective(radius).min(certificate.upper);
                if certificate.gap_to(estimate) <= stopping.tolerance || is_last {
                    self.improve_upper_bound(&mut certificate, &sweep, radius)?;
                }
                if certificate.gap() <= stopping.tolerance {
                    break Stop::Converged;
                }
                if is_last {
                    break Stop::IterationLimit;
                }
            }

            // Adapt σ.
            if iteration == next_adaptation {
                next_adaptation += (next_adaptation / 4).next_multiple_of(ADAPTATION_WAIT);
                self.adapt(&sweep.v, &mut anchor);
                anderson.clear();
                sweep = self.sweep(radius)?;
            }

            // A ← A + α(W − V).
            let before = self.state.clone();
            T::axpy(
                self.state.data_mut(),
                T::of(RELAXATION),
                &vector::difference(&sweep.w, sweep.v.data()),
            );
            anderson.push(before.data(), self.state.data());

            // Extrapolate midway between certificates, so that they see an iterate that has recovered from it.
            let guess = if iteration % PERIOD == PERIOD / 2 {
                anderson.extrapolate()
            } else {
                None
            };
            sweep = match guess {
                Some(guess) => self.try_guess(&guess, sweep.distance, radius)?,
                None => self.sweep(radius)?,
            };
        };
        let status = Status::new(stop, iteration, certificate.gap());
        Ok(self.selection(certificate, &sweep, status))
    }

    /// V = A₊, and W = the projection of 2V − A + M/σ.
    fn sweep(&mut self, radius: f64) -> Result<Sweep<T>> {
        self.design.checkpoint()?;
        let v = self.cone.positive_part(self.design.linalg(), &self.state)?;

        let mut b = self.problem.m.clone().scaled(T::of(self.penalty.recip()));
        vector::add_combination(
            b.data_mut(),
            [(T::of(2.0), v.data()), (-T::one(), self.state.data())],
        );

        // W = S(B + μΣ, τ).
        let sigma = self.problem.sigma.data();
        self.multipliers.update(b.data(), sigma, radius);
        T::axpy(b.data_mut(), T::of(self.multipliers.trace), sigma);
        let threshold = T::of(self.multipliers.threshold);
        let w: Vec<T> = b
            .data()
            .iter()
            .map(|&c| vector::soft_threshold(c, threshold))
            .collect();
        Ok(Sweep {
            clipped: vector::difference(b.data(), &w),
            distance: vector::distance(&w, v.data()),
            v,
            w,
        })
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

    /// Moves σ towards where the primal and the dual part of the state have travelled equally far
    /// since `anchor`, which is then moved up to them.
    fn adapt(&mut self, v: &Matrix<T>, anchor: &mut Anchor<T>) {
        let mut dual = vector::difference(self.state.data(), v.data());
        let ratio = (vector::distance(&dual, &anchor.dual)
            / vector::distance(v.data(), &anchor.primal))
        .sqrt();
        let least = T::of(MAX_ADAPTATION.recip());
        let ratio = if ratio.is_nan() {
            T::one()
        } else {
            ratio.max(least).min(T::of(MAX_ADAPTATION))
        };

        // The multiplier σA₋ stays as it is.
        self.penalty *= ratio.as_f64();
        vector::scale(&mut dual, ratio.recip());
        self.state = v.clone();
        T::axpy(self.state.data_mut(), T::one(), &dual);
        *anchor = Anchor {
            primal: v.data().to_vec(),
            dual,
        };
    }

    /// Takes the sweep's V, made feasible, if it is the best so far.
    fn improve_lower_bound(&self, certificate: &mut Certificate<T>, sweep: &Sweep<T>, radius: f64) {
        let Some(matrix) = self.problem.made_feasible(&sweep.v, radius) else {
            return;
        };
        let value = self.problem.value(&matrix);
        if value > certificate.lower {
            certificate.matrix = matrix;
            certificate.lower = value;
        }
    }

    /// The upper bound that the multipliers would give if they were dual feasible.
    fn dual_objective(&self, radius: f64) -> f64 {
        self.penalty * (radius * self.multipliers.threshold - self.multipliers.trace)
    }

    /// For any ν and U, tr(MV) ≤ ν + r‖U‖∞ + r · λ_max(M − U − νΣ)₊, because tr V ≤ ‖V‖₁ ≤ r.
    /// The sweep gives ν = −σμ and U = σ · `clipped`.
    fn improve_upper_bound(
        &self,
        certificate: &mut Certificate<T>,
        sweep: &Sweep<T>,
        radius: f64,
    ) -> Result<()> {
        let nu = -self.penalty * self.multipliers.trace;
        let mut slack = self.problem.m.clone();
        vector::add_combination(
            slack.data_mut(),
            [
                (T::of(-self.penalty), &sweep.clipped[..]),
                (T::of(-nu), self.problem.sigma.data()),
            ],
        );
        let (eigenvalues, _) = self.design.linalg().eigen(slack)?;
        let excess = eigenvalues[0].as_f64().max(0.0);
        let bound =
            nu + radius * (self.penalty * vector::max_abs(&sweep.clipped).as_f64() + excess);
        certificate.upper = certificate.upper.min(bound);
        certificate.infeasibility = excess;
        Ok(())
    }

    /// The certificate's V, with the features that the last sweep's thresholding left.
    fn selection(
        &self,
        certificate: Certificate<T>,
        sweep: &Sweep<T>,
        status: Status,
    ) -> Selection<T> {
        let optimum = Optimum {
            matrix: certificate.matrix,
            value: certificate.lower,
            upper_bound: certificate.upper.max(certificate.lower),
            primal_residual: (sweep.distance / vector::norm(&sweep.w)).as_f64(),
            dual_residual: certificate.infeasibility / vector::norm(self.problem.m.data()).as_f64(),
            rank_one_share: 1.0,
            status,
        };
        let columns = sweep.w.chunks(self.problem.order());
        Selection {
            optimum,
            selected: columns
                .map(|column| vector::max_abs(column) > T::zero())
                .collect(),
        }
    }
}
