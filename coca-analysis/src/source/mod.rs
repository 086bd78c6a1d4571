//! What is analysed: the views, their names, and what else is known of the samples.

mod column;
mod data;
mod metadata;
mod names;

#[cfg(test)]
pub(crate) use column::column;
pub use column::{Column, Covariate};
pub use data::{Data, Passes, Reading, Source};
pub use metadata::Metadata;
pub use names::Names;
