//! Looks for data that is valid, but may not be what was meant.

use coca::{Result, Scalar, Table};

use super::{raw, screening};
use crate::job::Job;
use crate::notice::Notice;

/// Gives the notices that need no fit.
pub fn inspect<T: Scalar>(job: &mut Job<'_, T>) -> Result<()> {
    let tables = job.tables()?;
    for (view, &table) in tables.iter().enumerate() {
        if let Some(notice) = blank_samples(view, table, 0) {
            job.notify(notice);
        }
        if !job.source.reading.is_screened {
            for notice in screening::screen(job.source, view, table) {
                job.notify(notice);
            }
        }
        // Whoever says how to normalise, if only by `none`, has thought about it.
        if job.spec.normalize.is_empty()
            && let Some(raw) = raw::looks(table)
        {
            job.notify(Notice::RawView { view, raw });
        }
    }
    if let Some(notice) = equal_views(tables) {
        job.notify(notice);
    }
    for covariate in &job.metadata().covariates {
        if covariate.may_be_codes() {
            let covariate = covariate.name().into();
            job.notify(Notice::CovariateOfCodes { covariate });
        }
    }
    Ok(())
}

/// The samples that have nothing but missing values in a view. The table's row 0 is the sample `first_row`.
pub fn blank_samples<T: Scalar>(
    view: usize,
    table: &dyn Table<T>,
    first_row: usize,
) -> Option<Notice> {
    let (samples, features) = table.shape();
    let blank = (0..samples).filter(|&row| (0..features).all(|j| table.entry(row, j).is_nan()));
    let rows: Vec<usize> = blank.map(|row| first_row + row).collect();
    (!rows.is_empty()).then_some(Notice::BlankSamples { view, rows })
}

/// The first two views that hold the same numbers, which agree whatever the data.
pub fn equal_views<T: Scalar>(tables: &[impl Table<T>]) -> Option<Notice> {
    let mut pairs = (0..tables.len()).flat_map(|j| (0..j).map(move |i| [i, j]));
    let views = pairs.find(|&[i, j]| are_equal(&tables[i], &tables[j]))?;
    Some(Notice::EqualViews { views })
}

fn are_equal<T: Scalar>(first: &impl Table<T>, second: &impl Table<T>) -> bool {
    if first.shape() != second.shape() {
        return false;
    }
    if let (Some(one), Some(other)) = (first.sparse(), second.sparse()) {
        return one.entries().all(|(i, j, x)| is_same(x, other.entry(i, j)))
            && other.entries().all(|(i, j, x)| is_same(x, one.entry(i, j)));
    }
    let (rows, columns) = first.shape();
    (0..rows).all(|i| (0..columns).all(|j| is_same(first.entry(i, j), second.entry(i, j))))
}

/// A missing value equals a missing value.
fn is_same<T: Scalar>(a: T, b: T) -> bool {
    a == b || (a.is_nan() && b.is_nan())
}
