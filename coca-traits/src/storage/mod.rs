//! The stored formats.

mod model;
mod moments;
