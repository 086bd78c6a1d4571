//! The boundary between `coca-analysis` and a language package, in terms that belong to neither Python nor R.
//!
//! A package turns its arguments into a [`Record`] and lends its [`Tables`]. It has [`perform`] run on some [`Threads`], and
//! turns the resulting [`Value`] into its own.

mod call;
mod deserializer;
mod stored;
mod tables;
mod tasks;
mod threads;
mod value;

pub use call::{Call, metadata, names};
pub use deserializer::field;
pub use stored::{Model, Number};
pub use tables::{Lender, Tables, views};
pub use tasks::{fit, perform};
pub use threads::{Channel, Failure, Host, Steps, Threads};
pub use value::{Record, Value};
