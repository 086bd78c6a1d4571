//! "At most N features": a search over λ.

use coca_traits::Scalar;

use crate::alternation::{Point, Search};
use crate::survey::patterns;

/// A limit on the number of features in some views together.
pub struct Limit {
    pub views: std::ops::Range<usize>,
    pub features: usize,
}

/// The relative width at which a bracket on λ is taken to hold a jump in the count.
const RESOLUTION: f64 = 1e-5;

/// The range of λ/λ_max that is searched. One view's λ may have to exceed λ_max, because the other
/// views pull its features in.
const RANGE: (f64, f64) = (1e-9, 1e3);

/// Rounds over the views, when each has its own limit.
const ROUNDS: usize = 12;

/// Iterations in which λ follows the counts.
const TRACKED: usize = 300;

struct Hunt<'h, 's, 'a, T> {
    search: &'h Search<'s, 'a, T>,
    limits: &'h [Limit],
    lambda_max: f64,
    /// The largest fit so far that respects every limit.
    best: Option<Point<T>>,
}

/// The fit with the most features that respects `limits`, of those that the search meets.
pub fn keep<T: Scalar>(
    search: &Search<'_, '_, T>,
    limits: &[Limit],
    lambda_max: f64,
    start: &Point<T>,
) -> Option<Point<T>> {
    let mut hunt = Hunt { search, limits, lambda_max, best: None };
    let all = 0..search.design.views();
    let lambdas = if start.lambdas.is_empty() { vec![hunt.guess(start); all.len()] } else { start.lambdas.clone() };
    let mut point = search.descend(&lambdas, start, search.controls.restarts);
    point = hunt.tune(point, &all, limits);
    if limits.len() > 1 {
        for (turn, limit) in limits.iter().cycle().take(ROUNDS * limits.len()).enumerate() {
            if turn == limits.len() && !hunt.is_done() {
                hunt.track(start.clone());
            }
            if hunt.is_done() {
                break;
            }
            point = hunt.tune(point, &limit.views, std::slice::from_ref(limit));
        }
        hunt.tune(point, &all, limits);
    } else if !hunt.is_done() {
        hunt.track(start.clone());
    }
    hunt.best
}

/// The value halfway between the largest `count` of `values` and the rest.
fn cut(values: &mut [f64], count: usize) -> f64 {
    let (_, last, rest) = values.select_nth_unstable_by(count - 1, |a, b| b.total_cmp(a));
    (*last + rest.iter().copied().fold(0.0, f64::max)) / 2.0
}

impl<T: Scalar> Hunt<'_, '_, '_, T> {
    fn wanted(&self) -> usize {
        self.limits.iter().map(|limit| limit.features).sum()
    }

    fn is_done(&self) -> bool {
        self.best.as_ref().is_some_and(|best| best.support.len() == self.wanted())
    }

    /// The λ at which the first iteration would keep the wanted number at ρ = 0.
    fn guess(&self, start: &Point<T>) -> f64 {
        cut(&mut self.entry_points(start), self.wanted()).clamp(1e-3 * self.lambda_max, 0.99 * self.lambda_max)
    }

    /// For each column, the λ below which it is selected if u and z stay as they are.
    fn entry_points(&self, point: &Point<T>) -> Vec<f64> {
        let weight = |j: usize| self.search.weights.map_or(1.0, |weights| weights[j].as_f64());
        let design = self.search.design;
        let g = design.transposed_by_view(&patterns(design.views(), &point.u, &point.z));
        g.iter().enumerate().map(|(j, g)| 2.0 * g.as_f64().abs() / weight(j)).collect()
    }

    /// Alternates while λ follows the counts.
    ///
    /// At a small ρ groups of features compete, and at any fixed λ one takes over. The stationary
    /// point that has the wanted counts is then a saddle, which only this feedback can hold.
    fn track(&mut self, mut point: Point<T>) {
        let design = self.search.design;
        for _ in 0..TRACKED {
            let mut entries = self.entry_points(&point);
            let lambdas = |Limit { views, features }: &Limit| {
                let columns = design.span(views.start).start..design.span(views.end - 1).end;
                vec![cut(&mut entries[columns], *features); views.len()]
            };
            point = self.search.alternate_once(&self.limits.iter().flat_map(lambdas).collect::<Vec<_>>(), &point);
            if point.status.converged() {
                return self.record(&point);
            }
        }
    }

    /// The most by which `point` exceeds one of `limits`; negative if it is below them all.
    fn excess(&self, point: &Point<T>, limits: &[Limit]) -> isize {
        let count = |limit: &Limit| {
            point.support.iter().filter(|&&j| limit.views.contains(&self.search.design.view_of(j))).count()
        };
        limits.iter().map(|limit| count(limit) as isize - limit.features as isize).max().unwrap_or(0)
    }

    fn record(&mut self, point: &Point<T>) {
        if self.excess(point, self.limits) <= 0
            && point.support.len() > self.best.as_ref().map_or(0, |best| best.support.len())
        {
            self.best = Some(point.clone());
        }
    }

    /// Scales the λ of `views` until `limits` are just met.
    ///
    /// The problem is not convex, so the path that walks λ upwards can jump over the wanted count
    /// where the path that walks downwards does not. Both are tried.
    fn tune(&mut self, start: Point<T>, views: &std::ops::Range<usize>, limits: &[Limit]) -> Point<T> {
        let point = self.bisect(start, views, limits, true);
        if self.excess(&point, limits) == 0 || point.support.is_empty() {
            point
        } else {
            self.bisect(point, views, limits, false)
        }
    }

    fn bisect(
        &mut self,
        mut point: Point<T>,
        views: &std::ops::Range<usize>,
        limits: &[Limit],
        upwards: bool,
    ) -> Point<T> {
        // The fits on either side of the wanted count.
        let (mut over, mut under): (Option<Point<T>>, Option<Point<T>>) = (None, None);
        let (lambda, mut factor) = (|point: &Point<T>| point.lambdas[views.start], 1.05f64);
        loop {
            self.record(&point);
            let (excess, mut lambdas) = (self.excess(&point, limits), point.lambdas.clone());
            if excess == 0 || self.is_done() {
                return point;
            }
            let current = lambda(&point);
            *(if excess > 0 { &mut over } else { &mut under }) = Some(point);
            let (target, from) = match (&over, &under) {
                (Some(over), Some(under)) if lambda(under) < lambda(over) * (1.0 + RESOLUTION) => return under.clone(),
                (Some(over), Some(under)) => (
                    (lambda(over) * lambda(under)).sqrt(),
                    if upwards || under.support.is_empty() { over } else { under },
                ),
                (Some(only), None) | (None, Some(only)) => {
                    let target = if excess > 0 { current * factor } else { current / factor };
                    if !(RANGE.0..RANGE.1).contains(&(target / self.lambda_max)) {
                        return only.clone();
                    }
                    factor = (factor * factor).min(4.0);
                    (target, only)
                }
                (None, None) => unreachable!("the point was just stored"),
            };
            lambdas[views.clone()].iter_mut().for_each(|lambda| *lambda *= target / current);
            point = self.search.descend(&lambdas, from, 0);
        }
    }
}
