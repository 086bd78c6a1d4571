//! `--bootstrap` and `--permutations`, which `fit` and `cv` share.

use coca::{Bootstrap, CrossValidation, Estimator, Model, PermutationTest, Scalar, Views};

use crate::args;
use crate::output::{Trust, progress};

/// `search` is the tuning that led to `model`, or a grid of its one setting if there was none.
pub fn assess<T: Scalar>(
    args: &args::Trust,
    seed: u64,
    estimator: &dyn Estimator<T>,
    search: CrossValidation<'_, T>,
    model: &Model<T>,
    views: &Views<'_, T>,
) -> coca::Result<Trust<T>> {
    let bootstrap = |resamples| {
        let bootstrap = Bootstrap::new(estimator).setting(model.setting().clone()).resamples(resamples);
        bootstrap.seed(seed).progress(progress("resamples")).run(views)
    };
    let test =
        |count| PermutationTest::new(search).permutations(count).seed(seed).progress(progress("shuffles")).run(views);
    Ok(Trust {
        significance: args.permutations.map(test).transpose()?,
        stability: args.bootstrap.map(bootstrap).transpose()?,
    })
}
