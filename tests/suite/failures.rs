//! Errors that must reach the caller.

use std::sync::atomic::{AtomicUsize, Ordering};

use coca::{Coca, CrossValidation, Error, Route};
use coca_cv::Rows;

use crate::support::data::planted;
use crate::support::*;

#[test]
fn a_failure_to_read_in_the_refit_does_not_change_the_choice() {
    let data = views::<f64>(&planted(30, &[5, 4], 1));
    let search = CrossValidation::new(Coca::new().route(Route::Iterative))
        .rhos([0.0, 0.01, 0.1])
        .lambdas([0.0]);
    let passes = AtomicUsize::new(0);
    let run = |failing_pass: usize| {
        passes.store(0, Ordering::Relaxed);
        search.run_by_passes(2, |pass, rows| {
            if passes.fetch_add(1, Ordering::Relaxed) + 1 == failing_pass {
                return Err(Error::custom("the disk is gone"));
            }
            let is_read = |row: &usize| match rows {
                Rows::All => true,
                Rows::Inside(fold) => row % 2 == fold,
                Rows::Outside(fold) => row % 2 != fold,
            };
            pass.over(&data.select(&Vec::from_iter((0..30).filter(is_read)))?)
        })
    };
    run(usize::MAX).unwrap();
    for failing_pass in 1..=passes.load(Ordering::Relaxed) {
        refused!(run(failing_pass), Error::Custom(_), "the disk is gone");
    }
}
