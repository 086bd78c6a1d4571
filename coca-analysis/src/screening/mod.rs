//! How to tell what is no measurement: totals, annotation, controls, and a copy of the outcome.
//!
//! The program's reader leaves these out of a file. For tables that a package is given, an analysis only warns of them.

pub mod recoding;
pub mod totals;
pub mod vocabulary;
