//! Finds an outcome that was left in a view, where it would predict itself.

use std::collections::HashMap;

use anyhow::{Result, bail, ensure};
use coca::{Scalar, Table as _};

use super::outcomes::Known;
use super::rules::{Needs, Rules};
use crate::input::aside::Reason;
use crate::input::names::loosely;
use crate::input::outcome::Outcome;
use crate::input::table::Table;
use crate::wording::{for_shell, some_of};

/// The samples that each code must have for a match under another name to count. One or two match by chance.
const FEWEST_WITH_CODE: usize = 3;

/// The different numbers that a rescaled outcome must have. A line passes through any two, and near a few more.
const FEWEST_NUMBERS: usize = 6;

/// The share of its range by which a rescaled outcome may be off, as it is once rounded to three or four digits.
const ROUNDING: f64 = 1e-3;

/// The classes that are coded by numbers. A measurement that is constant within more is one of patients, say.
const MOST_CODES: usize = 32;

/// The features that are looked at to tell a view of codes, such as mutations, from one of measurements.
const FEATURES_TRIED: usize = 200;

/// Leaves the outcome, and the other columns that were asked for, out of `table`. `positions` are its matched samples.
pub fn leave_out<T: Scalar>(
    table: &mut Table<T>,
    positions: &[usize],
    known: &Known,
    rules: &Rules,
    needs: Needs<'_>,
    notes: &mut Vec<String>,
) -> Result<()> {
    if let Some(outcome) = &known.outcome {
        let copies = copies(table, positions, outcome, rules);
        let names = some_of(copies.iter().map(|copy| &copy.name));
        if needs.outcome {
            ask_if_unclear(table, positions, outcome, &copies)?;
            set_aside(table, &copies, &format!("the outcome {}", outcome.name), notes)?;
        } else if let Some(first) = copies.first() {
            // It only colours the report, as any feature may.
            let option = for_shell(&first.name);
            notes.push(format!(
                "{}: the outcome {} is among the features, as {names}; --drop {option} leaves it out",
                table.name, outcome.name
            ));
        }
    }
    for column in &known.columns {
        let mut copies = copies(table, positions, column, rules);
        copies.retain(|copy| copy.has_its_title);
        set_aside(table, &copies, &format!("the samples' {}", column.name), notes)?;
    }
    Ok(())
}

/// A feature that repeats a column about the samples.
struct Duplicate {
    feature: usize,
    name: String,
    has_its_title: bool,
}

fn copies<T: Scalar>(table: &Table<T>, positions: &[usize], column: &Outcome, rules: &Rules) -> Vec<Duplicate> {
    let classes = column.classes();
    let numbers = column.numbers();
    let title = loosely(&column.name);
    let with_value: Vec<usize> = (0..positions.len()).filter(|&sample| !column.cells[sample].is_empty()).collect();

    let mut copies = Vec::new();
    for (feature, name) in table.features().names.into_iter().enumerate() {
        let value = |&sample: &usize| (sample, table.numbers.entry(positions[sample], feature).as_f64());
        let values = with_value.iter().map(value).filter(|(_, value)| !value.is_nan());
        let has_its_title = loosely(&name) == title;
        let labelled = values.clone().map(|(sample, value)| (classes.labels[sample], value));
        let is_coded = match coding(labelled) {
            Some(coding) if has_its_title => coding.sizes.len() > 1,
            Some(coding) => coding.is_code() || (numbers.is_none() && coding.is_indicator()),
            None => false,
        };
        let is_copy = is_coded || numbers.as_ref().is_some_and(|numbers| is_rescaled(numbers, values.clone()));
        // A feature that is mostly gaps can match anything.
        if is_copy && 2 * values.count() >= with_value.len() && !rules.not_drop.has(&name) {
            copies.push(Duplicate { feature, name, has_its_title });
        }
    }
    copies
}

/// A feature that has one value in each class.
struct Coding {
    classes: usize,
    /// For each of its values, the classes and the samples that have it.
    sizes: HashMap<u64, Size>,
    is_whole: bool,
}

#[derive(Default)]
struct Size {
    classes: usize,
    samples: usize,
}

/// `values` are each sample's class and value. A measured feature is ruled out by its first few.
fn coding(values: impl Iterator<Item = (usize, f64)>) -> Option<Coding> {
    let mut codes = HashMap::<usize, f64>::new();
    let mut sizes = HashMap::<u64, Size>::new();
    for (class, value) in values {
        // Adding zero turns −0 into 0.
        let size = sizes.entry((value + 0.0).to_bits()).or_default();
        size.samples += 1;
        match codes.insert(class, value) {
            None => size.classes += 1,
            Some(code) if code != value => return None,
            Some(_) => {}
        }
        if codes.len() > MOST_CODES {
            return None;
        }
    }
    Some(Coding { classes: codes.len(), sizes, is_whole: codes.values().all(|code| code.fract() == 0.0) })
}

impl Coding {
    /// Whether each class has a number of its own.
    fn is_code(&self) -> bool {
        let common = self.sizes.values().filter(|size| size.samples >= FEWEST_WITH_CODE).count();
        let is_beyond_chance = common >= 2 && 2 * common >= self.classes;
        self.sizes.len() == self.classes && is_beyond_chance && (self.is_whole || self.classes <= 3)
    }

    /// Whether it marks one class, as a dummy variable does.
    fn is_indicator(&self) -> bool {
        let is_beyond_chance = self.sizes.values().all(|size| size.samples >= FEWEST_WITH_CODE);
        self.sizes.len() == 2 && is_beyond_chance && self.sizes.values().any(|size| size.classes == 1)
    }
}

/// Whether each sample's value is its number in other units.
fn is_rescaled(numbers: &[f64], values: impl Iterator<Item = (usize, f64)> + Clone) -> bool {
    let points = values.map(|(sample, value)| (numbers[sample], value));
    // The first few samples rule out nearly every feature. Their range is narrower, so rounding weighs more.
    if !are_on_a_line(points.clone().take(FEWEST_NUMBERS), 100.0 * ROUNDING) || !are_on_a_line(points.clone(), ROUNDING)
    {
        return false;
    }
    let mut points: Vec<(f64, f64)> = points.collect();
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    points.dedup_by_key(|point| point.0);
    points.len() >= FEWEST_NUMBERS && points[0].1 != points[points.len() - 1].1
}

/// Whether the points are within `tolerance` of the line between the leftmost and the rightmost, as a share of its rise.
fn are_on_a_line(mut points: impl Iterator<Item = (f64, f64)> + Clone, tolerance: f64) -> bool {
    let by_x = |a: &(f64, f64), b: &(f64, f64)| a.0.total_cmp(&b.0);
    let (Some(left), Some(right)) = (points.clone().min_by(by_x), points.clone().max_by(by_x)) else { return false };
    let run = right.0 - left.0;
    let rise = right.1 - left.1;
    points.all(|(x, y)| ((y - left.1) * run - (x - left.0) * rise).abs() <= tolerance * (rise * run).abs())
}

/// Among features that are all codes, one that follows the outcome may be a finding.
fn ask_if_unclear<T: Scalar>(
    table: &Table<T>,
    positions: &[usize],
    outcome: &Outcome,
    copies: &[Duplicate],
) -> Result<()> {
    let Some(copy) = copies.iter().find(|copy| !copy.has_its_title) else { return Ok(()) };
    let is_coded = |&feature: &usize| {
        let values = positions.iter().map(|&position| table.numbers.entry(position, feature).as_f64());
        let mut values: Vec<f64> = values.filter(|value| !value.is_nan()).collect();
        values.sort_by(f64::total_cmp);
        values.dedup();
        // Three codes are enough for a genotype.
        values.len() <= 3
    };
    let (_, features) = table.numbers.shape();
    let spread = (0..features).step_by(features.div_ceil(FEATURES_TRIED));
    let others: Vec<usize> = spread.filter(|&feature| copies.iter().all(|copy| copy.feature != feature)).collect();
    if is_coded(&copy.feature) && 2 * others.iter().copied().filter(is_coded).count() > others.len() {
        let name = for_shell(&copy.name);
        bail!(
            "{}: the feature {} follows the outcome {} exactly; if it is the outcome, give --drop {name}, and else --not-drop {name}",
            table.name,
            copy.name,
            outcome.name
        );
    }
    Ok(())
}

fn set_aside<T: Scalar>(table: &mut Table<T>, copies: &[Duplicate], what: &str, notes: &mut Vec<String>) -> Result<()> {
    if copies.is_empty() {
        return Ok(());
    }
    let axis = table.sample_axis().other();
    ensure!(copies.len() < table.numbers.count(axis), "{} has no feature but {what}", table.name);
    let features: Vec<usize> = copies.iter().map(|copy| copy.feature).collect();
    table.leave_out(axis, &features, Reason::Outcome);
    let names = some_of(copies.iter().map(|copy| &copy.name));
    notes.push(format!("{}: left out {names}, as a copy of {what}; --not-drop keeps a feature", table.name));
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found(view: &str, cells: &str) -> Vec<String> {
        let outcome = Outcome::new("y".into(), cells.split(' ').map(String::from).collect(), None);
        let table = Table::of("a", view);
        let positions: Vec<usize> = (0..outcome.cells.len()).collect();
        copies(&table, &positions, &outcome, &Rules::default()).into_iter().map(|copy| copy.name).collect()
    }

    #[test]
    fn a_feature_that_only_separates_the_classes_is_no_copy() {
        let view = "id,code,knocked,flat\na,2,0,1\nb,2,0,1\nc,2,0,1\nd,1,5,1\ne,1,6,1\nf,1,5,1\n";
        assert_eq!(found(view, "p p p q q q"), ["code"]);
    }

    #[test]
    fn a_number_is_found_in_other_units_but_a_rising_feature_is_not() {
        let view =
            "id,inches,rising,flat\na,0.3937,1,1\nb,0.7874,2,1\nc,1.181,4,1\nd,1.575,5,1\ne,1.969,9,1\nf,2.362,10,1\n";
        assert_eq!(found(view, "1 2 3 4 5 6"), ["inches"]);
    }
}
