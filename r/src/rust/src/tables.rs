//! R's matrices, borrowed as tables.

use std::borrow::Cow;

use coca::{MatRef, Scalar, SparseRef};
use coca_bindings::Lender;
use savvy::{IntegerSexp, ListSexp, RealSexp, Result, Sexp, savvy_err};
use savvy_ffi::{INTEGER_RO, REAL_RO, SEXP};

/// One view. R gives a list of its shape and its values, and for a `dgCMatrix` also its slots `p` and `i`.
pub struct Table<'a, T: Clone> {
    shape: [usize; 2],
    values: Cow<'a, [T]>,
    compressed: Option<[&'a [i32]; 2]>,
}

impl<'a> Table<'a, f64> {
    /// Those of an argument of the call.
    pub fn all(tables: &'a ListSexp) -> Result<Vec<Self>> {
        tables
            .values_iter()
            .map(|parts| Self::new(tables, &parts.try_into()?))
            .collect()
    }

    fn new(owner: &'a ListSexp, parts: &ListSexp) -> Result<Self> {
        let part = |name: &str| {
            parts
                .get(name)
                .ok_or_else(|| savvy_err!("a view lacks its {name}"))
        };
        let integers = |name: &str| part(name).and_then(|vector| integers(owner, vector));
        let &[rows, columns] = integers("shape")? else {
            return Err(savvy_err!("a view must have two dimensions"));
        };
        Ok(Self {
            shape: [rows.try_into()?, columns.try_into()?],
            values: doubles(owner, part("values")?)?.into(),
            compressed: if parts.get("p").is_some() {
                Some([integers("p")?, integers("i")?])
            } else {
                None
            },
        })
    }

    pub fn to_single(&self) -> Table<'a, f32> {
        let values = self.values.iter().map(|&value| value as f32).collect();
        Table {
            shape: self.shape,
            values,
            compressed: self.compressed,
        }
    }
}

pub fn lend<'a, T: Scalar>(tables: &'a [Table<'_, T>]) -> Vec<Lender<'a, T>> {
    let lender = |Table {
                      shape: [rows, columns],
                      values,
                      compressed,
                  }: &'a Table<'_, T>|
     -> Lender<'a, T> {
        Box::new(move || match compressed {
            None => Ok(Box::new(MatRef::column_major(values, *rows, *columns)?)),
            Some([offsets, indices]) => Ok(Box::new(SparseRef::by_columns(
                *rows, *columns, offsets, indices, values,
            )?)),
        })
    };
    tables.iter().map(lender).collect()
}

fn doubles(owner: &ListSexp, vector: Sexp) -> Result<&[f64]> {
    let vector = RealSexp::try_from(vector)?;
    // SAFETY: it is a double vector of this length within `owner`, and `REAL_RO` reads those.
    unsafe { entries(owner, vector.0, vector.len(), REAL_RO) }
}

fn integers(owner: &ListSexp, vector: Sexp) -> Result<&[i32]> {
    let vector = IntegerSexp::try_from(vector)?;
    // SAFETY: it is an integer vector of this length within `owner`, and `INTEGER_RO` reads those.
    unsafe { entries(owner, vector.0, vector.len(), INTEGER_RO) }
}

/// A vector's entries. savvy's slices ask R for writable ones, for which R copies a matrix that only got new names.
///
/// # Safety
///
/// `vector` must have `length` entries, be of the type that `data` reads, and be held by the owner.
unsafe fn entries<T>(
    _owner: &ListSexp,
    vector: SEXP,
    length: usize,
    data: unsafe extern "C" fn(SEXP) -> *const T,
) -> Result<&[T]> {
    if length == 0 {
        return Ok(&[]);
    }
    let start = std::cell::Cell::new(std::ptr::null());
    let find = || {
        // SAFETY: the caller vouches for the type, and this is R's thread.
        start.set(unsafe { data(vector) });
        vector
    };
    // SAFETY: a lazy vector may fail to allocate, and `find` holds nothing that R's jump would have to drop.
    unsafe { savvy::unwind_protect(find) }?;
    // SAFETY: the owner is an argument of the call, so R keeps the vector, and R never moves one. Its reference also makes
    // R copy the vector before any change.
    Ok(unsafe { std::slice::from_raw_parts(start.get(), length) })
}
