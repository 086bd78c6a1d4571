//! The compiled part of `cocar`. It carries R's tables and arguments to [`coca_bindings`], and results back.
//!
//! `init.c` calls it. savvy's own wrappers are not used, because their panic hook calls R from whichever thread panics.

mod dialect;
mod model;
mod tables;
mod tasks;
mod values;

use std::panic::{AssertUnwindSafe, catch_unwind};

use savvy::ffi::{DllInfo, SEXP};
use savvy::{NullSexp, Sexp, savvy_err};

/// Lets neither an error nor a panic unwind into R.
fn guarded(work: impl FnOnce() -> savvy::Result<Sexp>) -> SEXP {
    let result = catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err(savvy_err!("{}", tasks::FAULT)));
    result.map_or_else(savvy::handle_error, |result| result.0)
}

// SAFETY: no other symbol has either of these names.
#[unsafe(no_mangle)]
extern "C" fn cocar_register(dll: *mut DllInfo) -> SEXP {
    guarded(|| {
        model::register(dll);
        Ok(NullSexp.into())
    })
}

#[unsafe(no_mangle)]
extern "C" fn cocar_perform(
    task: SEXP,
    arguments: SEXP,
    tables: SEXP,
    threads: SEXP,
    beat: SEXP,
) -> SEXP {
    guarded(|| {
        tasks::perform(
            Sexp(task),
            Sexp(arguments),
            Sexp(tables),
            Sexp(threads),
            Sexp(beat),
        )
    })
}
