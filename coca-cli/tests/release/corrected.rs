//! The commands of main.rs, held to the release's results but for those in corrections.rs.

#[path = "../../../tests/release/corrections.rs"]
mod expected;
mod files;
mod json;
mod support;
