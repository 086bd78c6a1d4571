//! Takes files through the stages: [`whole`], as a [`stream`], or for [`scoring`] by a model.

mod annotation;
mod batch;
mod blocks;
mod choice;
mod cut;
mod files;
mod former_names;
mod holding;
mod part;
mod renumbering;
mod scoring;
mod slots;
pub mod stream;
mod view_names;
mod whole;

pub use self::blocks::Blocks;
pub use self::holding::{Holding, is_short_of_memory};
pub use self::scoring::NewSamples;
pub use self::slots::{annotated, has_container, has_hdf5, view_count};
pub use self::whole::{UNREAD_METADATA, read_views};
