//! A permutation test of agreement between views, and the number of components that agree.
//!
//! | file | its job |
//! |---|---|
//! | `test.rs` | The test of one component after another |
//! | `statistics.rs` | How well the views agree under one shuffle |
//! | `standardized.rs` | From many statistics to one p-value |
//! | `remainder.rs` | The views, less the covariates and the components found |
//! | `augmented.rs` | How those are removed from samples with groups or covariates |
//! | `reflection.rs` | How they are removed from independent samples |
//! | `spread.rs` | The covariates' effect on the spread of the rows |
//! | `sketch.rs` | What the statistics need of a view |
//! | `leading.rs` | The leading components of a large view |
//! | `exchange.rs` | Which samples may change places |
//! | `result.rs` | The p-values |

mod augmented;
mod exchange;
mod leading;
mod reflection;
mod remainder;
mod result;
mod sketch;
mod spread;
mod standardized;
mod statistics;
mod test;

pub use result::{Agreement, CountLimit};
pub use test::AgreementTest;
