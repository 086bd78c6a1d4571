//! Each function writes one section: its heading, its caption and its figures.

pub mod features;
pub mod held_out;
pub mod samples;
pub mod trust;
pub mod tuning;
pub mod variance;
