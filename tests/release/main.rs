//! A program written against the release e56fa94, which must keep compiling and keep its results.
//!
//! It uses only that release's public API. If it fails, mend the library and not this: see README.md.

mod data;
mod estimators;
mod expected;
mod extensions;
mod failures;
mod resampling;
mod stored;
mod types;
