//! Takes files through the stages: [`whole`], as a [`stream`], or for [`scoring`] by a model.

mod batch;
mod files;
mod former_names;
mod scoring;
pub mod stream;
mod view_names;
mod whole;

pub use self::scoring::NewSamples;
