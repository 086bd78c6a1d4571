//! h5ad, h5mu, 10x and Matrix Market files.

mod annotation;
mod cells;
mod controls;
mod damage;
mod encodings;
mod formats;
mod lists;
mod nesting;
mod reference;
mod renumbering;
mod scoring;
mod spike_ins;
mod stream;
mod writing;
