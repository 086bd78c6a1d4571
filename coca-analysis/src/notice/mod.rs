//! What the reader of a result should know, and why there is no result.
//!
//! A step gives a [`Notice`], which is data. [`Wording`] turns it into a [`Message`] with the user's labels and the front
//! end's option names, and turns the library's errors into a [`Refusal`] in the same way. Nobody edits that text.

mod convergence;
mod errors;
mod kinds;
mod message;
mod notices;
mod warnings;
mod wording;

pub(crate) use convergence::{remedies, shortfall};
pub use errors::Refusal;
pub use kinds::Notice;
pub(crate) use kinds::{Raw, Step, Suspect};
pub use message::{Level, Message};
pub use wording::Wording;
