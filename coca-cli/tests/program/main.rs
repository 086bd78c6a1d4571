//! End-to-end tests of the built program.

mod fit;
mod support;
