//! From which u the next iteration is taken.

use coca_traits::Scalar;
use coca_traits::internal::Anderson;

use crate::active_set::{ActiveSet, Guess};
use crate::lasso::Iterate;
use crate::search::Search;
use crate::state::State;
use crate::working_set::WorkingSet;

/// The steps that Anderson's extrapolation remembers. About five is usual: older ones were taken with other signs, and
/// make its least squares ill-conditioned.
const MEMORY: usize = 6;

/// An active-set guess is costly. Unless it lowers the objective, it must cut the residual to this share.
const WORTHWHILE: f64 = 0.5;

/// Where an iteration starts.
pub struct Proposal<T> {
    pub u: Vec<T>,
    /// A warm start for the Lasso.
    pub iterate: Iterate<T>,
    /// The Lasso is solved to well within this.
    pub residual: T,
}

/// The ways to start an iteration, in the order in which they are tried.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Method {
    /// Where the alternation would end if v kept its signs.
    ActiveSet,
    /// An extrapolation of the last few u.
    Anderson,
    /// The last u, as in the paper, with an inexact Lasso.
    Inexact,
    /// The same with an exact Lasso, which only rounding can make go uphill.
    Exact,
    Exhausted,
}

/// Safeguarded acceleration: a guess of the final u is kept only if the objective does not rise, and else the next
/// method is tried. So the descent of Algorithm 1 is preserved.
///
/// See Anderson (1965), *Iterative procedures for nonlinear integral equations*, and for the safeguard Bertrand and
/// Massias (2021), *Anderson acceleration of coordinate descent*.
pub struct Acceleration<T> {
    method: Method,
    anderson: Anderson<T>,
    /// Built when it is first needed.
    active_set: Option<ActiveSet<T>>,
    /// After one bad guess the active set is not asked again.
    active_set_failed: bool,
}

impl<T: Scalar> Acceleration<T> {
    pub fn new() -> Self {
        Self {
            method: Method::ActiveSet,
            anderson: Anderson::new(MEMORY),
            active_set: None,
            active_set_failed: false,
        }
    }

    /// The next start to try after `last`, or `None` if even an exact iteration has gone uphill. The outcome of each
    /// proposal must be shown to [`judge`](Self::judge).
    pub fn propose(
        &mut self,
        search: &Search<'_, '_, T>,
        set: &WorkingSet<'_, '_, T>,
        last: &State<T>,
    ) -> Option<Proposal<T>> {
        if self.method == Method::ActiveSet {
            // This is the first proposal after `last`.
            self.anderson.push(&last.from, &last.u);
            if let Some(Guess { u, z }) = self.active_set_guess(search, set, last) {
                let iterate = Iterate {
                    v: last.iterate.v.clone(),
                    z,
                };
                return Some(Proposal {
                    u,
                    iterate,
                    residual: last.residual,
                });
            }
            self.method = Method::Anderson;
        }
        if self.method == Method::Anderson {
            if let Some(guess) = self.anderson.extrapolate() {
                let u = search.orthonormalized(guess).vector;
                return Some(Proposal {
                    u,
                    iterate: last.iterate.clone(),
                    residual: last.residual,
                });
            }
            self.method = Method::Inexact;
        }
        if self.method == Method::Exhausted {
            return None;
        }
        let residual = if self.method == Method::Exact {
            T::zero()
        } else {
            last.residual
        };
        Some(Proposal {
            u: last.u.clone(),
            iterate: last.iterate.clone(),
            residual,
        })
    }

    /// Whether `next`, which came of the last proposal, is to replace `last`. If not, it moves on to the next method.
    pub fn judge(&mut self, last: &State<T>, next: &State<T>) -> bool {
        let is_worthwhile =
            next.is_below(last) || next.residual < last.residual * T::of(WORTHWHILE);
        if next.is_not_above(last) && (is_worthwhile || self.method != Method::ActiveSet) {
            self.method = Method::ActiveSet;
            return true;
        }
        match self.method {
            Method::ActiveSet => {
                self.active_set_failed = true;
                self.method = Method::Anderson;
            }
            Method::Anderson => {
                self.anderson.clear();
                self.method = Method::Inexact;
            }
            Method::Inexact => self.method = Method::Exact,
            Method::Exact | Method::Exhausted => self.method = Method::Exhausted,
        }
        false
    }

    fn active_set_guess(
        &mut self,
        search: &Search<'_, '_, T>,
        set: &WorkingSet<'_, '_, T>,
        last: &State<T>,
    ) -> Option<Guess<T>> {
        if self.active_set_failed || !ActiveSet::pays(search.design, &last.iterate.v) {
            return None;
        }
        let active_set = self
            .active_set
            .get_or_insert_with(|| ActiveSet::new(search.design));
        let guess = active_set.guess(
            search,
            set,
            Guess {
                u: last.u.clone(),
                z: last.iterate.z.clone(),
            },
        );
        self.active_set_failed = guess.is_none();
        guess
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_method_may_raise_the_objective() {
        let mut acceleration = Acceleration::new();
        for method in [
            Method::ActiveSet,
            Method::Anderson,
            Method::Inexact,
            Method::Exact,
        ] {
            assert_eq!(acceleration.method, method);
            assert!(!acceleration.judge(&State::with(-2.0, 0.5), &State::with(-1.0, 0.0)));
        }
        assert_eq!(acceleration.method, Method::Exhausted);
    }

    #[test]
    fn only_the_active_set_is_dropped_for_standing_still() {
        let mut acceleration = Acceleration::new();
        let state = State::with(-2.0, 0.5);
        assert!(!acceleration.judge(&state, &state));
        assert!(acceleration.active_set_failed);
        assert!(acceleration.judge(&state, &state));
    }
}
