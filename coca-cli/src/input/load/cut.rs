//! The features of a container's matrix that make one view.

use anyhow::{Result, ensure};

use super::slots::Slot;
use crate::args::NameList;
use crate::input::aside::{self, Aside, Reason};
use crate::input::axis::Axis;
use crate::input::container::{Assay, is_control};
use crate::input::names::distinct_by;
use crate::wording::{counted, some_of};

pub struct Cut {
    /// Its place among all the views.
    pub slot: usize,
    pub name: String,
    pub features: Vec<String>,
    /// Where those are in the matrix, ascending.
    pub columns: Vec<usize>,
    pub asides: Vec<Aside>,
    pub notes: Vec<String>,
}

impl Cut {
    /// Takes the view's type of feature, applies `--columns` and `--drop`, and leaves out controls.
    pub fn new(
        index: usize,
        slot: &Slot<'_>,
        assay: &Assay,
        all_features: &[String],
    ) -> Result<Self> {
        let kind = slot
            .offer
            .as_ref()
            .and_then(|offer| offer.feature_type.as_ref());
        let is_of_type =
            |&column: &usize| kind.is_none_or(|kind| assay.feature_types.get(column) == Some(kind));
        let of_type: Vec<usize> = (0..all_features.len()).filter(is_of_type).collect();
        let names = distinct_by(
            of_type
                .iter()
                .map(|&column| all_features[column].clone())
                .collect(),
            '-',
            1,
        );

        let mut notes = [aside::notes(&assay.asides), assay.notes.clone()].concat();
        if !names.repeated.is_empty() {
            let repeated = some_of(&names.repeated);
            notes.push(format!(
                "kept duplicate feature names apart by adding -1, -2 and so on, as scanpy does: {repeated}"
            ));
        }
        let mut cut = Self {
            slot: index,
            name: slot.name.clone(),
            features: Vec::new(),
            columns: Vec::new(),
            asides: assay.asides.clone(),
            notes,
        };
        let format = &slot.format;
        for (column, name) in of_type.into_iter().zip(&names.names) {
            if format.drop.has(name) {
                cut.asides
                    .push(Aside::new(Axis::Columns, name.clone(), Reason::Asked));
            } else if format
                .columns
                .as_ref()
                .is_none_or(|pattern| pattern.is_match(name))
            {
                cut.features.push(name.clone());
                cut.columns.push(column);
            }
        }
        ensure!(
            !cut.columns.is_empty(),
            "--columns and --drop leave none of the features of {}, which are {}",
            slot.name,
            some_of(&names.names)
        );
        if !slot.is_for_model {
            cut.leave_out_controls(assay, &format.not_drop);
        }
        Ok(cut)
    }

    /// A view that has nothing but controls was asked for as that, and stays whole.
    fn leave_out_controls(&mut self, assay: &Assay, not_drop: &NameList) {
        let is_left_out = |&(&column, name): &(&usize, &String)| {
            let kind = assay.feature_types.get(column);
            kind.is_some_and(|kind| is_control(kind)) && !not_drop.has(name)
        };
        let (controls, kept): (Vec<_>, Vec<_>) = self
            .columns
            .iter()
            .zip(&self.features)
            .partition(is_left_out);
        if controls.is_empty() || kept.is_empty() {
            return;
        }
        self.notes.push(format!(
            "left out {}: {} (--not-drop NAME keeps one)",
            counted(controls.len(), "control"),
            some_of(controls.iter().map(|(_, name)| name))
        ));
        (self.columns, self.features) = kept
            .into_iter()
            .map(|(&column, name)| (column, name.clone()))
            .unzip();
    }
}
