//! Settles which axis of each table has the samples.

use anyhow::{Result, ensure};
use coca::Scalar;

use crate::args::Input;
use crate::input::axis::Axis;
use crate::input::names::{MOST, overlap};
use crate::input::table::Table;
use crate::usage::Usage;
use crate::wording::some_of;

/// Applies `--features-in-rows` and `--samples-in-rows`. A format's own word overrules them.
pub fn obey<T>(tables: &mut [Table<T>], input: &Input) -> Result<()> {
    let views: Vec<&String> = tables.iter().map(|table| &table.name).collect();
    for name in input.features_in_rows.iter().flatten() {
        ensure!(
            views.contains(&name),
            Usage(format!("--features-in-rows names {name}, but the views are {}", some_of(&views)))
        );
    }
    for table in tables.iter_mut().filter(|table| !table.oriented) {
        table.numbers.sample_axis = match &input.features_in_rows {
            Some(views) if views.is_empty() || views.contains(&table.name) => Axis::Columns,
            Some(_) => Axis::Rows,
            None if input.samples_in_rows => Axis::Rows,
            None => continue,
        };
        table.oriented = true;
    }
    Ok(())
}

/// Turns the tables whose samples match the others' only by their columns. `known_samples` are an outcome file's.
pub fn infer<T: Scalar>(tables: &mut [Table<T>], known_samples: Option<&[String]>, notes: &mut Vec<String>) {
    // The samples are along one axis or the other of the first table that has names.
    let Some(anchor) = tables.iter().find(|table| table.samples().is_some()) else { return };
    let candidates = open_axes(anchor).into_iter().filter_map(|axis| anchor.names(axis));
    let mut arrangements = candidates.filter_map(|samples| arrange(tables, samples, known_samples));
    let Some(chosen) = arrangements.next() else { return };
    if known_samples.is_none() && arrangements.any(|other| other.named_tables > 1) {
        notes.push("the views match both by rows and by columns, and rows were taken as samples; give --samples-in-rows if they are, and else --features-in-rows".into());
    }
    for (table, axis) in tables.iter_mut().zip(chosen.sample_axes) {
        if axis == Axis::Columns && !table.oriented {
            table.numbers.sample_axis = axis;
            notes.push(format!("{}: read with features in rows, because its columns name the samples", table.name));
        }
    }
}

/// The axes that could still have a table's samples, the likelier first.
fn open_axes<T: Scalar>(table: &Table<T>) -> Vec<Axis> {
    if table.oriented { vec![table.sample_axis()] } else { vec![Axis::Rows, Axis::Columns] }
}

/// A way to turn the tables so that their samples agree.
struct Arrangement {
    sample_axes: Vec<Axis>,
    /// How many tables then name their samples.
    named_tables: usize,
}

/// The arrangement in which every file that names its samples has most of `samples`, if there is one.
fn arrange<T: Scalar>(tables: &[Table<T>], samples: &[String], known: Option<&[String]>) -> Option<Arrangement> {
    let agrees = |names: &[String]| overlap(names, samples) >= MOST;
    let mut arrangement = Arrangement { sample_axes: Vec::new(), named_tables: 0 };
    for table in tables {
        let axes = open_axes(table);
        match axes.iter().find(|&&axis| table.names(axis).is_some_and(agrees)) {
            Some(&axis) => {
                arrangement.sample_axes.push(axis);
                arrangement.named_tables += 1;
            }
            // A table without names is matched by position.
            None if table.names(axes[0]).is_none() => arrangement.sample_axes.push(axes[0]),
            None => return None,
        }
    }
    if known.is_none_or(agrees) { Some(arrangement) } else { None }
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
            infer(&mut tables, None, &mut notes);
            assert!(tables.iter().all(|table| table.samples().unwrap() == ["s1", "s2"]));
            assert_eq!(notes, ["b: read with features in rows, because its columns name the samples"]);
        }
    }
}
