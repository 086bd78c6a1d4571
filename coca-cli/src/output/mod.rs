//! Results go to standard output and to files, and everything else to standard error.
//!
//! A command fills in one of the [`results`]. [`summary`], [`json`], [`tables`] and [`report`] each put it in one
//! form, and [`emit`](mod@emit) sends those to the [`terminal`] and the [`folder`].

mod agreement;
mod csv_table;
mod direction;
mod emit;
mod folder;
mod json;
mod prediction;
mod progress;
mod reading;
mod report;
mod results;
mod signals;
mod staging;
mod summary;
mod tables;
pub mod tenx;
mod terminal;

pub use self::emit::{
    COMPARISON_FILES, FIT_FILES, PREDICTION_FILES, SCORE_FILES, comparison_folder, emit,
    emit_comparison, emit_prediction, emit_scores, emit_test, fit_folder, predictions_folder,
    scores_folder,
};
pub use self::folder::Folder;
pub use self::progress::progress;
pub use self::results::{Agreed, Compared, Fitted, Predicted, Scored, Shortlisted};
pub use self::terminal::{print, tell, warn};
