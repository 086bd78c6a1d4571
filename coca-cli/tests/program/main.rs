//! End-to-end tests of the built program.

mod analysis;
mod containers;
mod cv;
mod doubts;
mod exports;
mod figures;
mod fit;
mod forms;
mod held_out;
mod inference;
mod limits;
mod manual;
mod matching;
mod mutations;
mod outputs;
mod overwriting;
mod prediction;
mod reading;
mod stream;
mod studies;
mod support;
