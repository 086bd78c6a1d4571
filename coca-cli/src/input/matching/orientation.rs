//! Decides which axis of each table has the samples.

use std::collections::HashSet;

use anyhow::{Result, bail, ensure};
use coca::Scalar;

use super::suggestion;
use crate::args::Input;
use crate::input::axis::Axis;
use crate::input::names::{Common, MOST, overlap};
use crate::input::table::Table;
use crate::input::vocabulary::{Meaning, mentions};
use crate::usage::Usage;
use crate::wording::{some_of, with_value};

/// Applies `--features-in-rows` and `--samples-in-rows`. A format's own word overrules them.
pub fn obey<T>(tables: &mut [Table<T>], input: &Input) -> Result<()> {
    let views: Vec<&String> = tables.iter().map(|table| &table.name).collect();
    for name in input.features_in_rows.iter().flatten() {
        ensure!(
            views.contains(&name),
            Usage(format!(
                "--features-in-rows names {name}, but the views are {}",
                some_of(&views)
            ))
        );
    }
    for table in tables.iter_mut().filter(|table| !table.oriented) {
        table.numbers.sample_axis = match &input.features_in_rows {
            _ if input.has_features_in_rows(&table.name) => Axis::Columns,
            Some(_) => Axis::Rows,
            None if input.samples_in_rows => Axis::Rows,
            None => continue,
        };
        table.oriented = true;
    }
    Ok(())
}

/// Turns the tables whose samples match the others' only by their columns. `known_samples` are an outcome file's.
pub fn infer<T: Scalar>(
    tables: &mut [Table<T>],
    known_samples: Option<&[String]>,
    notes: &mut Vec<String>,
) -> Result<()> {
    // The samples are along one axis or the other of the first table that has names.
    let Some(anchor) = tables.iter().find(|table| table.samples().is_some()) else {
        return Ok(());
    };
    let candidates = open_axes(anchor)
        .into_iter()
        .filter_map(|axis| anchor.names(axis));
    let mut arrangements = candidates.filter_map(|samples| arrange(tables, samples, known_samples));
    let Some(mut chosen) = arrangements.next() else {
        return Ok(());
    };
    if let Some(other) = arrangements.find(|other| other.named_tables > 1) {
        if is_better(tables, &other, &chosen, known_samples.is_some())? {
            chosen = other;
        } else if known_samples.is_none() {
            notes.push("the views match both by rows and by columns, and rows were taken as samples; give --samples-in-rows if they are, and else --features-in-rows".into());
        }
    } else if known_samples.is_none() && chosen.named_tables > 1 {
        check_shared_features(tables, &chosen, notes)?;
    }
    for (table, axis) in tables.iter_mut().zip(chosen.sample_axes) {
        if axis == Axis::Columns && !table.oriented {
            table.numbers.sample_axis = axis;
            notes.push(format!(
                "{}: read with features in rows, because its columns name the samples",
                table.name
            ));
        }
    }
    Ok(())
}

/// Whether `other` is to be taken in place of the `usual` arrangement, when the tables match under both.
fn is_better<T: Scalar>(
    tables: &[Table<T>],
    other: &Arrangement,
    usual: &Arrangement,
    is_confirmed: bool,
) -> Result<bool> {
    let support = |arrangement: &Arrangement| {
        tables
            .iter()
            .zip(&arrangement.sample_axes)
            .filter(|&(table, &axis)| titled_axis(table) == Some(axis))
            .count()
    };
    if support(other) != support(usual) {
        return Ok(support(other) > support(usual));
    }
    if is_confirmed || other.least_share <= usual.least_share {
        return Ok(false);
    }
    // Features called X1, X2 and so on match numbered ones loosely, and by chance.
    if other.fewest_shared > usual.fewest_shared && !shares_a_name(tables, usual) {
        return Ok(true);
    }
    bail!(
        "the views match both by rows and by columns, and better by columns; say which are the samples with --features-in-rows or --samples-in-rows"
    )
}

/// Tables of the same genes match by their rows, even where their samples' names do not.
fn check_shared_features<T: Scalar>(
    tables: &[Table<T>],
    chosen: &Arrangement,
    notes: &mut Vec<String>,
) -> Result<()> {
    let is_guessed_by_rows =
        |(table, &axis): (&Table<T>, &Axis)| !table.oriented && axis == Axis::Rows;
    if !tables
        .iter()
        .zip(&chosen.sample_axes)
        .all(is_guessed_by_rows)
    {
        return Ok(());
    }
    let titled = |axis: Axis| tables.iter().find(|table| titled_axis(table) == Some(axis));
    let (Some(table), None) = (titled(Axis::Columns), titled(Axis::Rows)) else {
        return Ok(());
    };
    let finding = format!(
        "the views match only by their rows, which {} calls {}",
        table.name, table.name_title
    );
    if let Some(pattern) = suggestion::for_columns(tables) {
        bail!(
            "{finding}; if those are the samples, give --samples-in-rows, and if the columns are, {}",
            with_value("--name-pattern", &pattern)
        );
    }
    notes.push(format!(
        "{finding}, so those were taken as samples; give --samples-in-rows if they are"
    ));
    Ok(())
}

/// The axis of the samples, going by the title of the name column.
fn titled_axis<T>(table: &Table<T>) -> Option<Axis> {
    match (
        mentions(&table.name_title, Meaning::SampleWord),
        mentions(&table.name_title, Meaning::FeatureWord),
    ) {
        (true, false) => Some(Axis::Rows),
        (false, true) => Some(Axis::Columns),
        _ => None,
    }
}

/// Whether every table that names its samples has some of the first one's, letter for letter.
fn shares_a_name<T: Scalar>(tables: &[Table<T>], arrangement: &Arrangement) -> bool {
    let mut lists = tables
        .iter()
        .zip(&arrangement.sample_axes)
        .filter_map(|(table, &axis)| table.names(axis));
    let first: HashSet<&String> = lists.next().into_iter().flatten().collect();
    lists.all(|names| names.iter().any(|name| first.contains(name)))
}

/// The axes that could still have a table's samples, the likelier first.
fn open_axes<T: Scalar>(table: &Table<T>) -> Vec<Axis> {
    if table.oriented {
        vec![table.sample_axis()]
    } else {
        vec![Axis::Rows, Axis::Columns]
    }
}

/// A way to turn the tables so that their samples agree.
struct Arrangement {
    sample_axes: Vec<Axis>,
    /// How many tables then name their samples.
    named_tables: usize,
    /// The fewest names that a table shares with the first, and their least share of the longer list.
    fewest_shared: usize,
    least_share: f64,
}

/// The arrangement in which every file that names its samples has most of `samples`, if there is one.
fn arrange<T: Scalar>(
    tables: &[Table<T>],
    samples: &[String],
    known: Option<&[String]>,
) -> Option<Arrangement> {
    let mut arrangement = Arrangement {
        sample_axes: Vec::new(),
        named_tables: 0,
        fewest_shared: samples.len(),
        least_share: 1.0,
    };
    for table in tables {
        let axes = open_axes(table);
        match agreeing_axis(table, &axes, samples) {
            Some((axis, common)) => {
                arrangement.sample_axes.push(axis);
                arrangement.named_tables += 1;
                arrangement.fewest_shared = arrangement.fewest_shared.min(common.count);
                arrangement.least_share = arrangement.least_share.min(common.of_longer);
            }
            // A table without names is matched by position.
            None if table.names(axes[0]).is_none() => arrangement.sample_axes.push(axes[0]),
            None => return None,
        }
    }
    if known.is_none_or(|known| overlap(known, samples) >= MOST) {
        Some(arrangement)
    } else {
        None
    }
}

/// The first of `axes` that has most of `samples`, unless a later one is just those.
fn agreeing_axis<T: Scalar>(
    table: &Table<T>,
    axes: &[Axis],
    samples: &[String],
) -> Option<(Axis, Common)> {
    let with_common = |&axis: &Axis| Some((axis, Common::of(table.names(axis)?, samples)));
    let same = axes
        .iter()
        .find(|&&axis| table.names(axis) == Some(samples));
    same.into_iter()
        .chain(axes)
        .filter_map(with_common)
        .find(|(_, common)| common.of_shorter >= MOST)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn either_table_may_be_the_one_to_turn() {
        let upright = || Table::of("a", "id,x,y\ns1,1,2\ns2,3,4\n");
        let turned = || Table::of("b", "id,s1,s2\nu,1,2\nv,3,4\n");
        for mut tables in [[upright(), turned()], [turned(), upright()]] {
            let mut notes = Vec::new();
            infer(&mut tables, None, &mut notes).unwrap();
            assert!(
                tables
                    .iter()
                    .all(|table| table.samples().unwrap() == ["s1", "s2"])
            );
            assert_eq!(
                notes,
                ["b: read with features in rows, because its columns name the samples"]
            );
        }
    }
}
