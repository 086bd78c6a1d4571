//! The stored formats.

mod model_file;
mod model_format;
mod moments;
