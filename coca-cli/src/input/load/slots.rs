//! From the `VIEW` arguments to a slot for each view, since a container may give several.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::choice::{self, Menu};
use super::view_names::{part_name, view_names};
use crate::args::{Format, Input};
use crate::input::container::{self, Offer};
use crate::input::names::distinct;
use crate::usage::Usage;

/// Where a view comes from. A long table has one slot, however many views it turns out to hold.
pub struct Slot<'p> {
    pub path: &'p Path,
    /// Which view of a container it is; nothing for a table of text.
    pub offer: Option<Offer>,
    pub name: String,
    pub format: Format,
    /// Whether a stored model is to score it. The model then says which features count.
    pub is_for_model: bool,
    /// What was passed over in its container, if it is the first view of that.
    pub notes: Vec<String>,
}

/// `of_model` names the views of the model that is to score them, if any.
pub fn slots<'p>(paths: &'p [PathBuf], input: &Input, of_model: &[&str]) -> Result<Vec<Slot<'p>>> {
    let menus = paths
        .iter()
        .map(|path| menu(path))
        .collect::<Result<Vec<_>>>()?;
    let is_container: Vec<bool> = menus.iter().map(Option::is_some).collect();
    let menus: Vec<Menu<'_>> = menus.into_iter().flatten().collect();
    let mut chosen = choice::choose(&menus, &input.view, of_model)?.into_iter();

    let mut sources: Vec<(&PathBuf, Option<Offer>)> = Vec::new();
    for (path, is_container) in paths.iter().zip(is_container) {
        match if is_container { chosen.next() } else { None } {
            Some(offers) => sources.extend(offers.into_iter().map(|offer| (path, Some(offer)))),
            None => sources.push((path, None)),
        }
    }
    let formats = input.view_formats(sources.len())?;
    let file_names = view_names(
        &sources
            .iter()
            .map(|&(path, _)| path.clone())
            .collect::<Vec<_>>(),
        &formats,
    );
    let described = sources.into_iter().zip(file_names).zip(formats);
    let mut slots: Vec<Slot<'p>> = described
        .map(|(((path, offer), name), format)| Slot {
            path,
            offer,
            name,
            format,
            is_for_model: !of_model.is_empty(),
            notes: Vec::new(),
        })
        .collect();
    if input.view.is_empty() && of_model.is_empty() {
        for menu in &menus {
            if let Some(first) = slots.iter_mut().find(|slot| slot.path == menu.path) {
                first.notes = menu.left_out();
            }
        }
    }

    let names = (0..slots.len())
        .map(|slot| name(slot, &slots, of_model))
        .collect();
    slots
        .iter_mut()
        .zip(distinct(names).names)
        .for_each(|(slot, name)| slot.name = name);
    Ok(slots)
}

fn menu(path: &Path) -> Result<Option<Menu<'_>>> {
    let open = || {
        container::open(path)?
            .map(|container| Menu::of(path, &*container))
            .transpose()
    };
    open().with_context(|| path.display().to_string())
}

/// A container's view has its file's name in front, where its own would not tell it from another file's.
fn name(index: usize, slots: &[Slot<'_>], of_model: &[&str]) -> String {
    let slot = &slots[index];
    let Some(offer) = slot.offer.as_ref().filter(|offer| !offer.name.is_empty()) else {
        return slot.name.clone();
    };
    let [own, with_file] = choice::names(offer, slot.path);
    if let Some(known) = [&with_file, &own]
        .into_iter()
        .find(|name| of_model.contains(&name.as_str()))
    {
        return known.clone();
    }
    let mut elsewhere = slots.iter().filter(|other| other.path != slot.path);
    let is_namesake = |other: &Slot<'_>| {
        other
            .offer
            .as_ref()
            .map_or(&other.name, |offer| &offer.name)
            == &own
    };
    let name = if elsewhere.any(|other| !offer.is_modality || is_namesake(other)) {
        with_file
    } else {
        own
    };

    let is_taken_twice = slots
        .iter()
        .filter(|other| other.path == slot.path && other.offer == slot.offer)
        .count()
        > 1;
    match part_name(&slot.format) {
        Some(part) if is_taken_twice && !part.is_empty() => format!("{name}_{part}"),
        _ => name,
    }
}

/// A fit needs two views. A container's one is refused before it is read.
pub fn check_count(slots: &[Slot<'_>]) -> Result<()> {
    let [
        Slot {
            path,
            offer: Some(offer),
            ..
        },
    ] = slots
    else {
        return Ok(());
    };
    let mut message = format!(
        "{} gives only one view; give another VIEW file",
        path.display()
    );
    if let Some(menu) = menu(path)?.filter(|_| !offer.name.is_empty()) {
        message += &format!(", or --view once for each view; {}", menu.advice());
    }
    Err(Usage(message).into())
}

/// The number of views, unless a container or a long table has yet to show it.
pub fn view_count(paths: &[PathBuf], input: &Input) -> Option<usize> {
    input
        .view_count(paths.len())
        .filter(|_| !has_container(paths))
}

pub fn has_container(paths: &[PathBuf]) -> bool {
    paths.iter().any(|path| container::is_container(path))
}

pub fn has_hdf5(paths: &[PathBuf]) -> bool {
    paths.iter().any(|path| container::is_hdf5(path))
}

/// The first of the views' files that has a table about its samples.
pub fn annotated(paths: &[PathBuf]) -> Option<PathBuf> {
    paths
        .iter()
        .find(|path| container::is_annotated(path))
        .cloned()
}
