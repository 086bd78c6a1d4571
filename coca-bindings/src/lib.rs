//! What the Python and R packages share, in terms that belong to neither language.
//!
//! A package turns its arguments into a [`Record`] and lends its [`Tables`]. It has [`perform`] run on some [`Threads`], and
//! turns the resulting [`Value`] into its own. Matching samples and features by name is left to the packages.

mod known;
mod notes;
mod options;
mod record;
mod stored;
mod tables;
mod tasks;
mod threads;
mod value;

pub use known::groups;
pub use options::Options;
pub use record::Fields;
pub use stored::{Model, Number};
pub use tables::{Lender, Tables, views};
pub use tasks::{Fitted, perform};
pub use threads::{Failure, Host, Line, Steps, Threads};
pub use value::{Record, Value};
