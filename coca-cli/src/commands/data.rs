//! The data that a command works on.

use std::path::PathBuf;

use anyhow::Result;
use coca::{Moments, Scalar};

use crate::input::{Dataset, Needs};
use crate::usage::Usage;
use crate::{args, output};

/// Reads the files, and says at once what was assumed or left out.
pub fn read<T: Scalar>(
    views: &[PathBuf],
    input: &args::Input,
    outcome: &args::Outcome,
    needs: Needs<'_>,
) -> Result<Dataset<T>> {
    Dataset::read(views, input, outcome, needs).inspect(|data| output::warn(&data.notes))
}

/// As [`read`], for `--stream`: the names, and the moments of each fold.
pub fn stream<T: Scalar>(
    views: &[PathBuf],
    input: &args::Input,
    folds: usize,
    seed: u64,
    screen: Option<usize>,
) -> Result<(Dataset<T>, Vec<Moments>)> {
    anyhow::ensure!(folds <= 100, Usage("--stream takes at most 100 folds".into()));
    crate::input::stream::read(views, input, folds, seed, screen).inspect(|(data, _)| output::warn(&data.notes))
}
