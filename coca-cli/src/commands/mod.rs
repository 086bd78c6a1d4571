//! The subcommands. Each reads its files, hands them to `coca-analysis` with its options, and writes the result.

mod assess;
mod dispatch;
mod fit;
mod overwriting;
mod passes;
mod predict;
mod request;
mod simulate;
mod simulate_cells;
mod stored;
mod threads;
mod transform;

pub use dispatch::run;
