//! What a package can ask for.

mod description;
mod dispatch;
mod figures;
mod fit;
mod prediction;
mod study;
mod trust;

pub use dispatch::perform;
pub use fit::Fitted;
