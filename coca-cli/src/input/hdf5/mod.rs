//! HDF5 files as groups and arrays. Only this folder calls `hdf5-pure`, and it trusts no size that a file states.

mod array;
mod disk;
mod element;
mod group;
mod heap;
mod links;
mod nesting;
mod number;
mod storage;

pub use self::array::Array;
pub use self::group::{Group, Node};
