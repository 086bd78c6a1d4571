//! The features of a container's matrix that make one view.

use anyhow::{Result, ensure};

use super::slots::Slot;
use crate::input::aside::{self, Aside, Reason};
use crate::input::axis::Axis;
use crate::input::container::Assay;
use crate::input::names::distinct_by;
use crate::wording::some_of;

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
    /// Takes the view's type of feature, and then applies `--columns` and `--drop`.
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

        let mut notes = aside::notes(&assay.asides);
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
        Ok(cut)
    }
}
