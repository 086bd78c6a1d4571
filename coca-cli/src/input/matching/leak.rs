//! Finds an outcome that was left in a view, where it would predict itself.

use anyhow::{Result, bail, ensure};
use coca::{Scalar, Table as _};
use coca_analysis::screening::recoding::{has_same_order, is_copy};

use super::outcomes::Known;
use super::rules::{Needs, Rules};
use super::suspects;
use crate::input::aside::Reason;
use crate::input::names::loosely;
use crate::input::outcome::Outcome;
use crate::input::table::{Table, drop_option};
use crate::wording::{some_of, with_names};

/// The features that are looked at to tell a view of codes, such as mutations, from one of measurements.
const FEATURES_TRIED: usize = 200;

/// Leaves the outcome, and the other columns that were asked for, out of one `view`. `positions` are its matched samples.
pub fn leave_out<T: Scalar>(
    tables: &mut [Table<T>],
    view: usize,
    positions: &[usize],
    known: &Known,
    rules: &Rules,
    needs: Needs<'_>,
    notes: &mut Vec<String>,
) -> Result<()> {
    if let Some(outcome) = &known.outcome {
        let table = &tables[view];
        let drop = |name: &str| drop_option(tables, view, name);
        let suspects = suspects::find(&table.numbers, positions, outcome);
        let copies = copies(table, positions, outcome, &suspects, rules);
        let names = some_of(copies.iter().map(|copy| &copy.name));
        if needs.outcome {
            if let Some(name) = unclear_copy(table, positions, &copies) {
                bail!(
                    "{}: the feature {name} follows the outcome {} exactly; if it is the outcome, give {}, and else {}",
                    table.name,
                    outcome.name,
                    drop(name),
                    with_names("--not-drop", [name])
                );
            }
            let alike = look_alike(table, positions, outcome, &suspects, &copies, rules);
            let warning = alike.map(|name| {
                format!(
                    "{}: the feature {name} has the title or the order of the outcome {}; if one was made from the other, give {}",
                    table.name,
                    outcome.name,
                    drop(&name)
                )
            });
            let what = format!("the outcome {}", outcome.name);
            set_aside(&mut tables[view], &copies, &what, notes)?;
            notes.extend(warning);
        } else if let Some(first) = copies.first() {
            // It only colours the report, as any feature may.
            notes.push(format!(
                "{}: the outcome {} is among the features, as {names}; if that is no measurement, {} leaves it out",
                table.name,
                outcome.name,
                drop(&first.name)
            ));
        }
    }
    let table = &mut tables[view];
    for column in &known.columns {
        let title = loosely(&column.name);
        let has_same_title: Vec<bool> = table
            .features()
            .names
            .iter()
            .map(|name| loosely(name) == title)
            .collect();
        let copies = copies(table, positions, column, &has_same_title, rules);
        set_aside(
            table,
            &copies,
            &format!("the samples' {}", column.name),
            notes,
        )?;
    }
    Ok(())
}

/// A feature that repeats a column about the samples.
struct Duplicate {
    feature: usize,
    name: String,
    has_its_title: bool,
}

/// Looks only among the features that are `suspects`.
fn copies<T: Scalar>(
    table: &Table<T>,
    positions: &[usize],
    column: &Outcome,
    suspects: &[bool],
    rules: &Rules,
) -> Vec<Duplicate> {
    let plain = column.plain();
    let title = loosely(&column.name);
    let with_value = samples_with_value(column);

    let mut copies = Vec::new();
    for (feature, name) in table
        .features()
        .names
        .into_iter()
        .enumerate()
        .filter(|&(feature, _)| suspects[feature])
    {
        let values = values_of(table, feature, positions, &with_value);
        let has_its_title = loosely(&name) == title;
        if is_copy(&plain, with_value.len(), has_its_title, values) && !rules.not_drop.has(&name) {
            copies.push(Duplicate {
                feature,
                name,
                has_its_title,
            });
        }
    }
    copies
}

/// The name of a feature that is no copy of the outcome, but has its title or its order.
fn look_alike<T: Scalar>(
    table: &Table<T>,
    positions: &[usize],
    outcome: &Outcome,
    suspects: &[bool],
    copies: &[Duplicate],
    rules: &Rules,
) -> Option<String> {
    let numbers = outcome.numbers();
    let with_value = samples_with_value(outcome);
    let title = loosely(&outcome.name);
    let is_alike = |(feature, name): &(usize, String)| {
        let values = values_of(table, *feature, positions, &with_value);
        let is_in_order = suspects[*feature]
            && numbers
                .as_ref()
                .is_some_and(|numbers| has_same_order(numbers, values));
        let is_copy = || copies.iter().any(|copy| copy.feature == *feature);
        (is_in_order || loosely(name) == title) && !rules.not_drop.has(name) && !is_copy()
    };
    let (_, name) = table
        .features()
        .names
        .into_iter()
        .enumerate()
        .find(is_alike)?;
    Some(name)
}

fn samples_with_value(column: &Outcome) -> Vec<usize> {
    (0..column.cells.len())
        .filter(|&sample| !column.cells[sample].is_empty())
        .collect()
}

/// Those of `samples` that have a value of the feature, each with that value.
fn values_of<T: Scalar>(
    table: &Table<T>,
    feature: usize,
    positions: &[usize],
    samples: &[usize],
) -> impl Iterator<Item = (usize, f64)> + Clone {
    let value = move |&sample: &usize| {
        (
            sample,
            table.numbers.entry(positions[sample], feature).as_f64(),
        )
    };
    samples
        .iter()
        .map(value)
        .filter(|(_, value)| !value.is_nan())
}

/// The name of a copy that may be a finding: it has another title, and most features of its view are codes too.
fn unclear_copy<'c, T: Scalar>(
    table: &Table<T>,
    positions: &[usize],
    copies: &'c [Duplicate],
) -> Option<&'c str> {
    let copy = copies.iter().find(|copy| !copy.has_its_title)?;
    let is_coded = |&feature: &usize| {
        let values = positions
            .iter()
            .map(|&position| table.numbers.entry(position, feature).as_f64());
        let mut values: Vec<f64> = values.filter(|value| !value.is_nan()).collect();
        values.sort_by(f64::total_cmp);
        values.dedup();
        // Three codes are enough for a genotype.
        values.len() <= 3
    };
    let (_, features) = table.numbers.shape();
    let spread = (0..features).step_by(features.div_ceil(FEATURES_TRIED));
    let others: Vec<usize> = spread
        .filter(|&feature| copies.iter().all(|copy| copy.feature != feature))
        .collect();
    let most_are_coded = 2 * others.iter().copied().filter(is_coded).count() > others.len();
    (is_coded(&copy.feature) && most_are_coded).then_some(&copy.name)
}

fn set_aside<T: Scalar>(
    table: &mut Table<T>,
    copies: &[Duplicate],
    what: &str,
    notes: &mut Vec<String>,
) -> Result<()> {
    if copies.is_empty() {
        return Ok(());
    }
    let axis = table.sample_axis().other();
    ensure!(
        copies.len() < table.numbers.count(axis),
        "{} has no feature but {what}",
        table.name
    );
    let features: Vec<usize> = copies.iter().map(|copy| copy.feature).collect();
    table.leave_out(axis, &features, Reason::Outcome);
    let names = some_of(copies.iter().map(|copy| &copy.name));
    notes.push(format!(
        "{}: left out {names}, as a copy of {what}; --not-drop keeps a feature",
        table.name
    ));
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found(view: &str, cells: &str) -> Vec<String> {
        let outcome = Outcome::new(
            "y".into(),
            cells.split(' ').map(String::from).collect(),
            None,
        );
        let table = Table::of("a", view);
        let positions: Vec<usize> = (0..outcome.cells.len()).collect();
        copies(&table, &positions, &outcome, &[true; 3], &Rules::default())
            .into_iter()
            .map(|copy| copy.name)
            .collect()
    }

    #[test]
    fn a_feature_that_only_separates_the_classes_is_no_copy() {
        let view = "id,code,knocked,flat\na,2,0,1\nb,2,0,1\nc,2,0,1\nd,1,5,1\ne,1,6,1\nf,1,5,1\n";
        assert_eq!(found(view, "p p p q q q"), ["code"]);
    }

    #[test]
    fn a_number_is_found_in_other_units_but_a_rising_feature_is_not() {
        let view = "id,inches,rising,flat\na,0.3937,1,1\nb,0.7874,2,1\nc,1.181,4,1\nd,1.575,5,1\ne,1.969,9,1\nf,2.362,10,1\n";
        assert_eq!(found(view, "1 2 3 4 5 6"), ["inches"]);
    }
}
