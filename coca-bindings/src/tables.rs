//! The tables that a package lends.

use coca::{Result, Scalar, Table, Views};

/// Makes a table without the interpreter. A sparse one is checked then, on the task's own threads.
pub type Lender<'a, T> = Box<dyn FnOnce() -> Result<Box<dyn Table<T> + 'a>> + Send + 'a>;

/// Views of one precision.
#[allow(missing_docs)]
pub enum Tables<'a> {
    Single(Vec<Lender<'a, f32>>),
    Double(Vec<Lender<'a, f64>>),
}

pub fn tables<'a, T>(lenders: Vec<Lender<'a, T>>) -> Result<Vec<Box<dyn Table<T> + 'a>>> {
    lenders.into_iter().map(|lender| lender()).collect()
}

/// The tables, as the views of the same samples.
pub fn views<T: Scalar>(lenders: Vec<Lender<'_, T>>) -> Result<Views<'_, T>> {
    Views::new(tables(lenders)?)
}
