//! Bracketing and bisection on log λ, for a number of features.

use std::ops::Range;

/// The relative width at which a bracket is taken to hold a jump in the count, and no λ that gives the wanted one.
const RESOLUTION: f64 = 1e-5;

/// The range of λ/λ_max that is searched. At its lower end a fit is all but dense. One view's λ may have to exceed
/// λ_max, because agreement with the other views favours its features.
const RANGE: Range<f64> = 1e-9..1e3;

/// The first step in search of the bracket's other end. It is small, as the first λ is usually close.
const FIRST_FACTOR: f64 = 1.05;

/// Each step squares the factor up to this, beyond which a fit would be a poor warm start for the next.
const LARGEST_FACTOR: f64 = 4.0;

/// The nearest λ on either side of the wanted number of features.
pub struct Bracket {
    lambda_max: f64,
    /// The last λ that gave too many.
    pub too_many: Option<f64>,
    /// The last λ that gave too few.
    pub too_few: Option<f64>,
    factor: f64,
}

impl Bracket {
    pub fn new(lambda_max: f64) -> Self {
        Self {
            lambda_max,
            too_many: None,
            too_few: None,
            factor: FIRST_FACTOR,
        }
    }

    /// The λ to try next, or `None` if the bracket has closed, or has no other end within the range.
    pub fn next_lambda(&mut self) -> Option<f64> {
        let outwards = match (self.too_many, self.too_few) {
            (Some(low), Some(high)) if high < low * (1.0 + RESOLUTION) => return None,
            (Some(low), Some(high)) => return Some((low * high).sqrt()),
            (Some(low), None) => low * self.factor,
            (None, Some(high)) => high / self.factor,
            (None, None) => return None,
        };
        self.factor = (self.factor * self.factor).min(LARGEST_FACTOR);
        if RANGE.contains(&(outwards / self.lambda_max)) {
            Some(outwards)
        } else {
            None
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The final bracket from λ = 1, when the count jumps past the wanted one at `jump`.
    fn closed_on(jump: f64) -> Bracket {
        let mut bracket = Bracket::new(10.0);
        let mut next = Some(1.0);
        while let Some(lambda) = next {
            if lambda < jump {
                bracket.too_many = Some(lambda);
            } else {
                bracket.too_few = Some(lambda);
            }
            next = bracket.next_lambda();
        }
        bracket
    }

    #[test]
    fn it_closes_on_a_jump_from_either_side() {
        for jump in [1e-6, 0.99, 1.3, 700.0] {
            let found = closed_on(jump).too_few.unwrap();
            assert!(
                (jump..jump * (1.0 + RESOLUTION)).contains(&found),
                "{found} for {jump}"
            );
        }
    }

    #[test]
    fn it_ends_when_there_is_no_jump() {
        assert_eq!(closed_on(0.0).too_many, None);
        assert_eq!(closed_on(f64::INFINITY).too_few, None);
    }
}
