//! "At most N features": a search over λ.

use std::ops::Range;

use coca_traits::{Result, Scalar};

use crate::alternation::alternate_once;
use crate::bracket::Bracket;
use crate::entry::{cutoff, entry_points_at, first_lambdas};
use crate::goal::{Limit, total_features};
use crate::search::{Point, Search};
use crate::starts::multistart;

/// Rounds over the views, when each has its own limit. One view's λ moves the others' counts, so the rounds may cycle.
const MAX_ROUNDS: usize = 12;

/// Iterations in which λ follows the counts. They have no acceleration and need not converge, and each reads all the
/// data.
const MAX_ADAPTIVE_ITERATIONS: usize = 300;

/// The fit with the most features that respects `limits`, of those that the search meets.
pub fn keep<T: Scalar>(
    search: &Search<'_, '_, T>,
    limits: &[Limit],
    lambda_max: f64,
    start: &Point<T>,
) -> Result<Option<Point<T>>> {
    let mut lambda_search = LambdaSearch {
        search,
        limits,
        lambda_max,
        best: None,
    };
    lambda_search.run(start)?;
    Ok(lambda_search.best)
}

/// The search for the λ at which each limit is just met.
struct LambdaSearch<'l, 's, 'a, T> {
    search: &'l Search<'s, 'a, T>,
    limits: &'l [Limit],
    lambda_max: f64,
    /// The largest fit so far that respects every limit.
    best: Option<Point<T>>,
}

/// From which end of the bracket a fit is started.
#[derive(Clone, Copy, PartialEq)]
enum WarmStart {
    Denser,
    Sparser,
}

impl<T: Scalar> LambdaSearch<'_, '_, '_, T> {
    fn run(&mut self, start: &Point<T>) -> Result<()> {
        let limits = self.limits;
        let all_views = 0..self.search.design.views();
        let lambdas = first_lambdas(self.search, start, total_features(limits), self.lambda_max);
        let mut point = multistart(self.search, &lambdas, start, self.search.controls.restarts)?;

        // All views' λ together.
        point = self.meet(point, &all_views, limits)?;
        if limits.len() == 1 {
            return self.adapt_lambda(start);
        }

        // Then each view's own, in turn.
        for round in 0..MAX_ROUNDS {
            if round == 1 {
                self.adapt_lambda(start)?;
            }
            for limit in limits {
                if self.is_done() {
                    break;
                }
                point = self.meet(point, &limit.views, std::slice::from_ref(limit))?;
            }
        }

        // The last view's turn may have pushed another over its limit.
        self.meet(point, &all_views, limits)?;
        Ok(())
    }

    fn is_done(&self) -> bool {
        self.best
            .as_ref()
            .is_some_and(|best| best.features(self.search.design) == total_features(self.limits))
    }

    /// Keeps `point` if it is the best so far.
    fn record(&mut self, point: &Point<T>) {
        let to_beat = self
            .best
            .as_ref()
            .map_or(0, |best| best.features(self.search.design));
        if self.excess(point, self.limits) <= 0 && point.features(self.search.design) > to_beat {
            self.best = Some(point.clone());
        }
    }

    /// The most by which `point` exceeds one of `limits`; negative if it is below them all.
    fn excess(&self, point: &Point<T>, limits: &[Limit]) -> isize {
        let excess = |limit: &Limit| {
            let columns = limit.columns(self.search.design);
            let count = point.support.iter().filter(|j| columns.contains(j)).count();
            count as isize - limit.features as isize
        };
        limits.iter().map(excess).max().unwrap_or(0)
    }

    /// Unless the search is done, alternates with λ set anew in each iteration to keep the wanted counts. Shen and
    /// Huang (2008), *Sparse principal component analysis via regularized low rank matrix approximation*, do the same.
    ///
    /// At a small ρ groups of features compete, and at any fixed λ one takes over. The stationary
    /// point that has the wanted counts is then a saddle, which only this feedback can hold.
    fn adapt_lambda(&mut self, start: &Point<T>) -> Result<()> {
        if self.is_done() {
            return Ok(());
        }
        let design = self.search.design;
        let mut point = start.clone();
        // An outcome's λ is of no account, and stays.
        let mut lambdas = vec![self.lambda_max; design.views()];
        for _ in 0..MAX_ADAPTIVE_ITERATIONS {
            let mut entry_points = entry_points_at(self.search, &point);
            for limit in self.limits {
                let lambda = cutoff(&mut entry_points[limit.columns(design)], limit.features);
                lambdas[limit.views.clone()].fill(lambda);
            }
            point = alternate_once(self.search, &lambdas, &point)?;
            if point.status.converged() {
                self.record(&point);
                break;
            }
        }
        Ok(())
    }

    /// Scales the λ of `views` until `limits` are just met.
    ///
    /// The problem is not convex, so the path that walks λ upwards can jump over the wanted count
    /// where the path that walks downwards does not. Both are tried.
    fn meet(
        &mut self,
        start: Point<T>,
        views: &Range<usize>,
        limits: &[Limit],
    ) -> Result<Point<T>> {
        let point = self.bisect(start, views, limits, WarmStart::Denser)?;
        if self.excess(&point, limits) == 0 || point.support.is_empty() {
            return Ok(point);
        }
        self.bisect(point, views, limits, WarmStart::Sparser)
    }

    /// A fit that just meets `limits`, or else the nearest below them, or else the nearest above.
    fn bisect(
        &mut self,
        mut point: Point<T>,
        views: &Range<usize>,
        limits: &[Limit],
        warm_start: WarmStart,
    ) -> Result<Point<T>> {
        let mut bracket = Bracket::new(self.lambda_max);
        // The fit at the bracket's other end from `point`.
        let mut opposite: Option<Point<T>> = None;
        let mut excess = self.excess(&point, limits);
        loop {
            self.record(&point);
            if excess == 0 || self.is_done() {
                return Ok(point);
            }
            let is_too_dense = excess > 0;
            let current = point.lambdas[views.start];
            if is_too_dense {
                bracket.too_many = Some(current);
            } else {
                bracket.too_few = Some(current);
            }

            // While the bracket has only one end, `point` stands for both.
            let other = opposite.as_ref().unwrap_or(&point);
            let denser = if is_too_dense { &point } else { other };
            let sparser = if is_too_dense { other } else { &point };
            let Some(target) = bracket.next_lambda() else {
                return Ok(sparser.clone());
            };
            let from = if warm_start == WarmStart::Denser || sparser.support.is_empty() {
                denser
            } else {
                sparser
            };

            let mut lambdas = point.lambdas.clone();
            for lambda in &mut lambdas[views.clone()] {
                *lambda *= target / current;
            }
            let next = multistart(self.search, &lambdas, from, 0)?;
            excess = self.excess(&next, limits);
            let has_crossed = (excess > 0) != is_too_dense;
            if has_crossed {
                opposite = Some(point);
            }
            point = next;
        }
    }
}
