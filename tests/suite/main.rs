//! Tests of the library through its facade. They share one binary, which keeps the build short.

#[macro_use]
mod support;

mod accuracy;
mod bad_input;
mod lasso;
mod model;
mod reference;
mod sparse;
mod theorem;
