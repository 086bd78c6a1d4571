//! Commands written against the release e56fa94, which must keep working and keep their results.
//!
//! If one fails, mend the program and not this: see tests/release/README.md at the root.

#[path = "../../../tests/release/expected.rs"]
mod expected;
mod files;
mod json;
mod support;
