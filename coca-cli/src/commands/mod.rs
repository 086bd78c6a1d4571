//! The subcommands. Each reads its files, hands its options to the library's `plan`, and writes the result.

mod compare;
mod cv;
mod data;
mod dispatch;
mod fit;
mod overwriting;
mod passes;
mod predict;
mod simulate;
mod simulate_cells;
mod stored;
mod test;
mod threads;
mod transform;

pub use dispatch::run;
