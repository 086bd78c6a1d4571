//! The stored formats.

mod additions;
mod checks;
mod model_file;
mod model_format;
mod moments;
