//! End-to-end tests of the built program.

mod cv;
mod fit;
mod support;
