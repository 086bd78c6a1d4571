//! Finds a model's features in a file that keeps repeated names apart in another way.
//!
//! We number repeats within a view, and scanpy across all types of feature. So the antibody `CD4` of a 10x file is `CD4-1`
//! in the h5ad that scanpy made of it, because there is also a gene of that name.

use std::collections::{BTreeMap, HashSet};
use std::path::Path;

use anyhow::{Context, Result};
use coca::ViewNames;

use crate::input::container;
use crate::input::names::{MOST, overlap};
use crate::input::table::Table;
use crate::wording::some_of;

/// The model's view that is the table's type of feature by another name, as `prot` is `Antibody Capture`.
pub fn view_of_same_type<T>(table: &Table<T>, views: &[ViewNames]) -> Option<usize> {
    if !table.is_declared || views.iter().any(|view| view.name == table.name) {
        return None;
    }
    let synonym = container::synonym(&table.name)?;
    let view = views.iter().position(|view| view.name == synonym)?;
    let stems = |names: &[String]| -> Vec<String> {
        let stem = |name: &String| {
            numbered(name)
                .map_or(name.as_str(), |(stem, _)| stem)
                .to_owned()
        };
        names.iter().map(stem).collect()
    };
    (overlap(&stems(&table.columns), &stems(&views[view].features)) > MOST).then_some(view)
}

/// Gives the features of a container's `table`, which is from `path`, the names that they have in the model's `view`.
/// Returns a note if any changed.
///
/// A name such as `PD-1` only looks numbered. So the numbers are changed only if the model and the table have equally
/// many features of a name, and another type of feature is known to have that name too.
pub fn restore<T>(
    table: &mut Table<T>,
    path: &Path,
    views: &[ViewNames],
    view: usize,
) -> Result<Option<String>> {
    let wanted = &views[view].features;
    let present = &table.columns;
    let known: HashSet<&String> = present.iter().collect();
    let absent = wanted.iter().filter(|name| !known.contains(name));
    let stems: HashSet<&str> = absent
        .flat_map(|name| readings(name))
        .map(|(stem, _)| stem)
        .collect();
    let in_table = families(present, &stems);
    let mut doubtful = Vec::new();
    for (stem, of_model) in families(wanted, &stems) {
        let Some(own) = in_table.get(stem).filter(|own| own.len() == of_model.len()) else {
            continue;
        };
        if own.keys().ne(of_model.keys()) {
            doubtful.push((stem, own, of_model));
        }
    }
    if doubtful.is_empty() {
        return Ok(None);
    }

    let of_other_types =
        names_of_other_types(path, present).with_context(|| path.display().to_string())?;
    // The first feature of a name keeps it, so only an earlier view can have caused the numbers.
    let earlier: HashSet<&str> = views[..view]
        .iter()
        .flat_map(|view| view.features.iter().map(String::as_str))
        .collect();
    let mut changes = Vec::new();
    for (stem, own, of_model) in doubtful {
        if of_other_types.contains(stem) || earlier.contains(stem) {
            changes.extend(own.values().copied().zip(of_model.into_values()));
        }
    }
    if changes.is_empty() {
        return Ok(None);
    }
    let described = changes
        .iter()
        .map(|&(column, feature)| format!("{} as {}", present[column], wanted[feature]));
    let note = format!(
        "{}: took {}, since scanpy numbers a name that another type of feature also has",
        table.name,
        some_of(described)
    );
    for (column, feature) in changes {
        table.columns[column].clone_from(&wanted[feature]);
    }
    Ok(Some(note))
}

/// The places of the names that have one of these `stems`, by their stem and then by their number.
fn families<'n>(
    names: &'n [String],
    stems: &HashSet<&str>,
) -> BTreeMap<&'n str, BTreeMap<u32, usize>> {
    let mut families = BTreeMap::<_, BTreeMap<_, _>>::new();
    for (place, name) in names.iter().enumerate() {
        for (stem, number) in readings(name).filter(|(stem, _)| stems.contains(stem)) {
            families.entry(stem).or_default().insert(number, place);
        }
    }
    families
}

/// `PD-1` may be the number 0 of the stem `PD-1`, or the number 1 of `PD`.
fn readings(name: &str) -> impl Iterator<Item = (&str, u32)> {
    [(name, 0)].into_iter().chain(numbered(name))
}

/// The stem and the number of a name such as `CD4-1`.
fn numbered(name: &str) -> Option<(&str, u32)> {
    let (stem, digits) = name.rsplit_once('-')?;
    let number = digits.parse().ok().filter(|&number| number > 0)?;
    Some((stem, number))
}

/// The names in the container's usual matrices, less one of each that is `present` in the view at hand.
fn names_of_other_types(path: &Path, present: &[String]) -> Result<HashSet<String>> {
    let container = container::open(path)?.context("it changed while it was read")?;
    let mut offers = container.offers()?;
    offers.retain(|offer| offer.is_default);
    offers.dedup_by(|next, last| next.place == last.place);
    let mut own: HashSet<&String> = present.iter().collect();
    let mut others = HashSet::new();
    for offer in offers {
        let features = container.assay(&offer.place)?.features.unwrap_or_default();
        others.extend(features.into_iter().filter(|name| !own.remove(name)));
    }
    Ok(others)
}
