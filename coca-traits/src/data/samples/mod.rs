//! What is known of the samples besides the views.

mod coding;
mod covariates;
mod outcome;

pub use coding::{Code, Coding};
pub use covariates::Covariates;
pub use outcome::{Outcome, Values};
