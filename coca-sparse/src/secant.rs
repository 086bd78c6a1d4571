//! "At most N features" in few fits: the secant method on the logarithms of λ and of the count.
//!
//! It does not look far for a count that the path over λ jumps past, as [`keep`](crate::keep::keep) does.

use coca_traits::{Result, Scalar};

use crate::entry::first_lambdas;
use crate::search::{Point, Search};
use crate::starts::multistart;

/// The most fits of one search. A smooth count takes about four.
const MOST_FITS: usize = 20;

/// −d ln(count) / d ln λ: what is assumed before two fits have measured it, and the range that is believed.
const USUAL_ELASTICITY: f64 = 2.5;
const ELASTICITIES: [f64; 2] = [0.5, 12.0];

/// A count has jumped if its logarithm changes `JUMP` times faster than ln λ, and it changes by more than `CHANCE` features.
const JUMP: f64 = 50.0;
const CHANCE: usize = 5;

/// The longest step in ln λ, beyond which a fit would be a poor warm start for the next.
const LONGEST_STEP: f64 = 0.7;

/// The next λ stays this share of the bracket away from its ends, so that the bracket shrinks.
const MARGIN: f64 = 0.1;

/// A fit, with its ln λ and its number of features.
#[derive(Clone)]
struct Probe<T> {
    point: Point<T>,
    log_lambda: f64,
    count: usize,
}

/// The first fit whose count is within `slack` of `features`, and else the largest that has fewer.
pub fn keep_by_secant<T: Scalar>(
    search: &Search<'_, '_, T>,
    features: usize,
    slack: usize,
    lambda_max: f64,
    start: &Point<T>,
) -> Result<Option<Point<T>>> {
    let probe = |lambda: f64, from: &Point<T>, restarts: usize| -> Result<Probe<T>> {
        let point = multistart(search, &vec![lambda; search.design.views()], from, restarts)?;
        Ok(Probe {
            log_lambda: lambda.ln(),
            count: point.features(search.design),
            point,
        })
    };
    let mut last = probe(
        first_lambdas(search, start, features, lambda_max)[0],
        start,
        search.controls.restarts,
    )?;
    let mut elasticity = USUAL_ELASTICITY;
    // The nearest fit on the other side of the wanted count.
    let mut opposite: Option<Probe<T>> = None;
    let mut best: Option<Probe<T>> = None;
    let mut has_jumped = false;
    for _ in 0..MOST_FITS {
        if last.count.abs_diff(features) <= slack {
            return Ok(Some(last.point));
        }
        if last.count < features && last.count > best.as_ref().map_or(0, |best| best.count) {
            best = Some(last.clone());
        }

        // The sparser branch often goes on below the λ of a jump, so it is followed once.
        if let Some(other) = opposite.take_if(|other| is_jump(&last, other)) {
            if has_jumped || slack > 0 {
                break;
            }
            has_jumped = true;
            last = if other.count < last.count {
                other
            } else {
                last
            };
        }

        let log_lambda = match &opposite {
            Some(other) => between(&last, other, features),
            None => {
                last.log_lambda
                    + (log_ratio(last.count, features) / elasticity)
                        .clamp(-LONGEST_STEP, LONGEST_STEP)
            }
        };
        let ends = [Some(&last), opposite.as_ref()]
            .into_iter()
            .flatten()
            .filter(|end| end.count > 0);
        let from = ends
            .min_by_key(|end| end.count.abs_diff(features))
            .map_or(start, |end| &end.point);
        let next = probe(log_lambda.exp(), from, 0)?;

        let measured = log_ratio(last.count, next.count) / (next.log_lambda - last.log_lambda);
        if measured.is_finite() {
            elasticity = measured.clamp(ELASTICITIES[0], ELASTICITIES[1]);
        }
        if (next.count > features) != (last.count > features) {
            opposite = Some(last);
        }
        last = next;
    }
    // Where some slack will do, any fit is better than none.
    Ok(best
        .or((slack > 0).then_some(last))
        .map(|probe| probe.point))
}

/// ln(a/b), where no features count as half of one.
fn log_ratio(a: usize, b: usize) -> f64 {
    ((a as f64).max(0.5) / (b as f64).max(0.5)).ln()
}

fn is_jump<T>(a: &Probe<T>, b: &Probe<T>) -> bool {
    let is_steep = log_ratio(a.count, b.count).abs() > JUMP * (a.log_lambda - b.log_lambda).abs();
    is_steep && a.count.abs_diff(b.count) > CHANCE
}

/// The ln λ at which the line through two fits has so many `features`.
fn between<T>(a: &Probe<T>, b: &Probe<T>, features: usize) -> f64 {
    let share = log_ratio(a.count, features) / log_ratio(a.count, b.count);
    a.log_lambda + share.clamp(MARGIN, 1.0 - MARGIN) * (b.log_lambda - a.log_lambda)
}
