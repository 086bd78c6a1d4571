//! The steps of an analysis, one to a file. [`run`](crate::run) has their order.

pub mod agreement;
pub mod figures;
pub mod fit;
pub mod inspection;
pub mod outcome;
mod raw;
pub mod resampling;
mod screening;
mod search;
pub mod short_list;
