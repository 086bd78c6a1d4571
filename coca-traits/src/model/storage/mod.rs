//! The stored formats.

mod absent_views;
mod additions;
mod checks;
mod model_file;
mod model_format;
mod moments;
