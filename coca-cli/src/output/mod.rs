//! Results go to standard output and to files, and everything else to standard error.
//!
//! An analysis writes its own summary and report. [`json`] and [`tables`] add the program's forms, and
//! [`emit`](mod@emit) sends them all to the [`terminal`] and the [`folder`].

mod csv_table;
mod emit;
mod folder;
mod json;
mod notices;
mod prediction;
mod progress;
pub mod reading;
mod results;
mod signals;
mod staging;
mod tables;
pub mod tenx;
mod terminal;

pub use self::emit::{
    COMPARISON_FILES, FIT_FILES, PREDICTION_FILES, SCORE_FILES, comparison_folder, emit,
    emit_comparison, emit_prediction, emit_scores, emit_test, fit_folder, predictions_folder,
    scores_folder,
};
pub use self::folder::Folder;
pub use self::progress::{front_end, progress};
pub use self::results::{Listing, Predicted, Scored};
pub use self::terminal::{print, tell, warn};
