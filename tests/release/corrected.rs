//! The program of main.rs, held to the release's results but for those in corrections.rs.

mod data;
mod estimators;
#[path = "corrections.rs"]
mod expected;
mod extensions;
mod failures;
mod resampling;
mod stored;
mod types;
