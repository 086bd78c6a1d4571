//! How much sparse data may be made dense.

use super::view::View;
use super::views::Views;
use crate::support::error::require;
use crate::{Parameter, Result, Scalar};

/// Sparse data is not made dense beyond so many entries, as every refit would then take many seconds.
const MOST_DENSE_ENTRIES: f64 = 3e8;

/// Refuses to make `views` dense for `purpose`, if some are sparse and the copy would be out of proportion.
pub fn check_dense_copy<T: Scalar>(
    views: &Views<'_, T>,
    parameter: Parameter,
    purpose: &str,
) -> Result<()> {
    if !views.views.iter().any(View::is_sparse) {
        return Ok(());
    }
    check_dense_size(
        views.samples(),
        views.features().iter().sum(),
        parameter,
        purpose,
    )
}

/// What a dense copy of data with gaps is for.
pub(super) const TO_FILL_GAPS: &str =
    "to fill gaps (leave out the samples or features that have them)";

/// As [`check_dense_copy`], for sparse data of this size.
pub(super) fn check_dense_size(
    samples: usize,
    features: usize,
    parameter: Parameter,
    purpose: &str,
) -> Result<()> {
    let is_affordable = samples as f64 * features as f64 <= MOST_DENSE_ENTRIES;
    let size = format_args!("{samples} samples and {features} features");
    let requirement =
        format_args!("such that sparse data of {size} needs no dense copy, as it does {purpose}");
    require(is_affordable, parameter, requirement, "not")
}
