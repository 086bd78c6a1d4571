//! Asks for memory before work begins, since an allocation that fails ends the process.
//!
//! Amounts are bytes in `f64`, so that their sums and products cannot overflow. A refusal rests on what the work is
//! sure to take. A generous amount only ever lowers how much is done at once.

mod probe;
mod system;

pub use probe::{bytes_of, fits, require, try_map_within};
