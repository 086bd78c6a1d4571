//! Files that state what they hold: h5ad, h5mu, 10x's HDF5 files and folders, and Matrix Market.
//!
//! Nothing about them is guessed, so they pass by the stages of a text file. A [`Container`] lists its views as
//! [`Offer`]s, opens the [`Assay`] that one is part of, and that gives any [`Block`] of its rows.

mod anndata;
mod block;
mod column;
mod compressed;
mod contents;
mod feature_types;
mod frame;
mod listed;
mod mapping;
mod market;
mod mudata;
mod name_list;
mod obs;
mod open;
mod paths;
mod sparse_rows;
mod stored;
mod tenx_file;
mod tenx_folder;

pub use self::block::Block;
pub use self::contents::{Assay, Container, Offer};
pub use self::feature_types::{is_control, synonym};
pub use self::obs::Obs;
pub use self::open::{files, is_annotated, is_container, is_hdf5, open};
pub use self::stored::Stored;
