//! From paths to named tables.

use std::fs::File;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use coca::Scalar;
use rayon::prelude::*;

use super::holding::Holding;
use super::part::Part;
use super::slots::Slot;
use crate::args::{Format, Input, Shape};
use crate::input::advice::Advice;
use crate::input::matching::orientation;
use crate::input::names::distinct;
use crate::input::table::{Table, long};
use crate::usage::Usage;

/// The tables as their files have them, with the orientation that the options give, and the parts that some
/// were left in.
pub fn read_tables<T: Scalar>(
    slots: &[Slot<'_>],
    input: &Input,
    holding: Holding,
    notes: &mut Vec<String>,
) -> Result<(Vec<Table<T>>, Vec<Part>)> {
    notes.extend(slots.iter().flat_map(|slot| slot.notes.clone()));
    let (held, left) = holding.divide::<T>(Part::open_all(slots, input)?)?;
    let read = |slot: &Slot<'_>| match slot.offer {
        Some(_) => Ok(Vec::new()),
        None => with_file(slot.path, |file| read_views(&slot.name, file, &slot.format)),
    };
    // Every file is read to its end, so that the error is the first file's whichever thread is faster.
    let results: Vec<Result<Vec<Table<T>>>> = slots.par_iter().map(read).collect();
    let mut by_slot = first_error(slots, results)?;
    let places = (0..left.len()).map(Some);
    for (part, left_as) in held
        .iter()
        .map(|part| (part, None))
        .chain(left.iter().zip(places))
    {
        part.tables(slots, left_as)?
            .into_iter()
            .for_each(|(slot, table)| by_slot[slot].push(table));
    }
    let mut tables: Vec<Table<T>> = by_slot.into_iter().flatten().collect();
    let names = distinct(tables.iter().map(|table| table.name.clone()).collect()).names;
    tables
        .iter_mut()
        .zip(names)
        .for_each(|(table, name)| table.name = name);
    for table in &tables {
        notes.extend(
            table
                .notes
                .iter()
                .map(|note| format!("{}: {note}", table.name)),
        );
    }
    orientation::obey(&mut tables, input)?;
    Ok((tables, left))
}

/// Runs `read` on an open file, and puts the path in front of any error.
pub fn with_file<R>(path: &Path, read: impl FnOnce(File) -> Result<R>) -> Result<R> {
    let open = || {
        ensure!(!path.is_dir(), "it is a folder");
        read(File::open(path)?)
    };
    open().with_context(|| path.display().to_string())
}

/// The first file's error. If an option for each view would mend it, that is spelled out for all the files.
fn first_error<R>(slots: &[Slot<'_>], results: Vec<Result<R>>) -> Result<Vec<R>> {
    let advice = |view: usize| results[view].as_ref().err()?.downcast_ref::<Advice>();
    if let Some(first) = results.iter().position(Result::is_err)
        && let Some(own) = advice(first)
    {
        let all: Vec<&Advice> = (0..slots.len()).filter_map(advice).collect();
        bail!("{}: {}", slots[first].path.display(), own.among(&all));
    }
    results.into_iter().collect()
}

/// A long table may hold several views.
fn read_views<T: Scalar>(name: &str, file: File, format: &Format) -> Result<Vec<Table<T>>> {
    let format = &format.for_view(name);
    match &format.shape {
        Some(Shape::Long(titles)) => long::read(name, file, format, titles),
        _ => Ok(vec![Table::read(name, file, format)?]),
    }
}

/// A fit needs two views, which one file gives only if it is long.
pub fn check_count(views: usize) -> Result<(), Usage> {
    if views >= 2 {
        return Ok(());
    }
    Err(Usage("there is only one view; give another VIEW file, this one twice with --columns for each, or --long with a column of views".into()))
}
