//! The trait layer: the scalar, the matrix backend and the tables that can be borrowed, with the linear algebra on them.

pub mod backend;
pub mod linalg;
pub mod matrix;
pub mod scalar;
pub mod sparse;
pub mod table;
