//! "At most N features": a search over λ.

use std::ops::Range;

use coca_traits::{Result, Scalar};

use crate::alternation::alternate_once;
use crate::bracket::Bracket;
use crate::entry::{cutoff, entry_points_at, first_lambdas};
use crate::fixed_point::FixedPoint;
use crate::goal::{Limit, total_features};
use crate::search::{Point, Search};
use crate::starts::multistart;

/// Rounds over the views, when each has its own limit. One view's λ moves the others' counts, so the rounds may cycle.
const MAX_ROUNDS: usize = 12;

/// The rounds that may end with the same features.
const MAX_RETURNS: usize = 3;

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
    let fixed_point = FixedPoint {
        search,
        limits,
        lambda_max,
    };
    let find_fixed_point = || -> Result<Option<Point<T>>> {
        let found = fixed_point.find(start)?;
        Ok(found.filter(|point| point.features(search.design) > 0))
    };
    // A refit, as of data with gaps, stays with the fixed point that it starts from.
    let is_by_view = limits.len() > 1;
    if is_by_view
        && start.is_fixed_point
        && let Some(point) = find_fixed_point()?
    {
        return Ok(Some(point));
    }

    let mut lambda_search = LambdaSearch {
        search,
        limits,
        lambda_max,
        best: None,
    };
    lambda_search.run(start)?;

    // If the counts jump past the limits at every fixed λ, solve for u and the λ together.
    if is_by_view
        && !start.is_fixed_point
        && !lambda_search.is_done()
        && let Some(point) = find_fixed_point()?
        && point.features(search.design) >= lambda_search.most_features()
    {
        return Ok(Some(point));
    }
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
        let mut supports = Vec::new();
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
            // Rounds that keep ending with the same features are going in circles.
            supports.push(point.support.clone());
            if supports.iter().filter(|&own| *own == point.support).count() == MAX_RETURNS {
                break;
            }
        }

        // The last view's turn may have pushed another over its limit.
        self.meet(point, &all_views, limits)?;
        Ok(())
    }

    /// The number of features in the best fit so far.
    fn most_features(&self) -> usize {
        self.best
            .as_ref()
            .map_or(0, |best| best.features(self.search.design))
    }

    fn is_done(&self) -> bool {
        self.most_features() == total_features(self.limits)
    }

    /// Keeps `point` if it is the best so far.
    fn record(&mut self, point: &Point<T>) {
        if self.excess(point, self.limits) <= 0
            && point.features(self.search.design) > self.most_features()
        {
            self.best = Some(point.clone());
        }
    }

    /// The most by which `point` exceeds one of `limits`; negative if it is below them all.
    fn excess(&self, point: &Point<T>, limits: &[Limit]) -> isize {
        let excess = |limit: &Limit| {
            let count = point.features_in(&limit.columns(self.search.design));
            count as isize - limit.features as isize
        };
        limits.iter().map(excess).max().unwrap_or(0)
    }

    /// Unless the search is done, alternates with λ set anew in each iteration to keep the wanted counts. Shen and
    /// Huang (2008), *Sparse principal component analysis via regularized low rank matrix approximation*, do the same.
    ///
    /// At a small ρ groups of features compete, and at any fixed λ one takes over. The stationary
    /// point that has the wanted counts is then a saddle, which only feedback on λ can hold.
    /// This is the cheap form of it, and [`FixedPoint`] the thorough one.
    fn adapt_lambda(&mut self, start: &Point<T>) -> Result<()> {
        if self.is_done() {
            return Ok(());
        }
        let design = self.search.design;
        let mut point = start.clone();
        // An outcome has no penalty, so any λ will do for it.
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
