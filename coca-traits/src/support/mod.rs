//! What every layer needs: errors, threads, memory and progress.

pub mod error;
pub mod memory;
pub mod parallel;
pub mod progress;
