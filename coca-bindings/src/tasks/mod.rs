//! What a package can ask for. Each task calls `coca-analysis`, and turns its result into values.

mod analysis;
mod description;
mod dispatch;
mod prediction;
mod report;
mod training;

pub use analysis::fit;
pub use dispatch::perform;
