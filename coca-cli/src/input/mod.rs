//! From files to views on the same samples.
//!
//! # The way of a file
//!
//! Each stage is a folder, and imports no stage but the one before it.
//!
//! | stage | makes | by deciding |
//! |---|---|---|
//! | [`bytes`] | text | gzip, workbooks and encodings |
//! | [`rows`] | rows of cells | line ends, the delimiter and quotes |
//! | [`layout`] | the table's layout | from the first rows: the header, each column's role and the decimal mark |
//! | [`table`] | a named table | each cell's value, the names along both axes, and what is set aside |
//! | [`matching`] | matched samples | by comparing files: which axis has the samples, and which are in all |
//! | [`dataset`] | a data set | the features' names, and the last warnings |
//!
//! A [`container`], such as an h5ad file, states its own layout and becomes a named table at once. [`hdf5`] is its bytes.
//! A [`foreign`] format, such as Parquet, is refused with a conversion before either way starts.
//!
//! [`load`] opens files and takes them through the stages: whole, as a stream, or to be scored by a model.
//!
//! The single files here are leaves, which any stage may use. Among them, [`limits`] has every bound on the input's size.
//! [`vocabulary`] has every word that we know from other tools' exports.

mod bytes;
pub mod container;
mod dataset;
mod foreign;
mod hdf5;
mod layout;
mod load;
mod matching;
mod rows;
mod table;

mod advice;
mod aside;
mod axis;
mod cell;
mod commonest;
mod gaps;
mod levels;
pub mod limits;
mod names;
mod notation;
mod numbers;
mod outcome;
mod room;

use coca_analysis::screening::vocabulary;

pub use self::dataset::{Dataset, Source};
pub use self::levels::lone_levels;
pub use self::load::{
    Blocks, Holding, NewSamples, UNREAD_METADATA, annotated, has_container, has_hdf5,
    is_short_of_memory, read_views, stream, view_count,
};
pub use self::matching::Needs;
pub use self::outcome::Outcome;
