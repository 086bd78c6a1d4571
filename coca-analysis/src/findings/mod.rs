//! What the steps of an analysis find, as plain data.
//!
//! The packages store [`Findings`] with a fit, so that they can write its report later. So a field is never renamed, and
//! a new one in any of these types takes `#[serde(default)]`.

mod accuracy;
mod all;
mod surface;
mod tested;

pub use accuracy::{Accuracy, HeldOut};
pub use all::Findings;
pub use surface::{ShortFit, Surface, Tried};
pub use tested::Tested;
