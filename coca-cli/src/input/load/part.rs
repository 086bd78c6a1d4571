//! One matrix of a container, and the views that are cut from it. It is read once for all of them.

use std::ops::Range;
use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use coca::{Scalar, SparseMatrix};

use super::cut::Cut;
use super::slots::Slot;
use crate::args::Input;
use crate::input::axis::Axis;
use crate::input::container::{self, Block, Stored};
use crate::input::gaps::Gaps;
use crate::input::numbers::Numbers;
use crate::input::table::{NameColumn, OnDisk, Table};
use crate::usage::Usage;

pub struct Part {
    pub path: PathBuf,
    pub matrix: Stored,
    pub samples: Option<Vec<String>>,
    /// From the narrowest to the widest.
    pub cuts: Vec<Cut>,
    has_feature_names: bool,
    gaps: Gaps,
}

impl Part {
    /// Reads the names of all the containers' views, and none of their numbers.
    pub fn open_all(slots: &[Slot<'_>], input: &Input) -> Result<Vec<Self>> {
        let mut parts = Vec::new();
        for (index, slot) in slots.iter().enumerate() {
            let Some(offer) = &slot.offer else { continue };
            let shares_matrix = |&other: &usize| {
                slots[other].path == slot.path
                    && slots[other]
                        .offer
                        .as_ref()
                        .is_some_and(|own| own.place == offer.place)
            };
            let sharing: Vec<usize> = (0..slots.len()).filter(shares_matrix).collect();
            if sharing[0] == index {
                let part = Self::open(slots, &sharing, &offer.place, input);
                parts.push(part.with_context(|| slot.path.display().to_string())?);
            }
        }
        Ok(parts)
    }

    fn open(slots: &[Slot<'_>], sharing: &[usize], place: &str, input: &Input) -> Result<Self> {
        let first = &slots[sharing[0]];
        let mut container = container::open(first.path)?.context("it changed while it was read")?;
        if input.has_features_in_rows(&first.name) {
            container.suggest_sample_axis(Axis::Columns);
        } else if input.samples_in_rows || input.features_in_rows.is_some() {
            container.suggest_sample_axis(Axis::Rows);
        }
        let mut assay = container.assay(place)?;
        let (samples, features) = assay.matrix.shape();
        ensure!(
            samples > 0 && features > 0,
            "{} is empty: it has {samples} samples and {features} features",
            first.name
        );

        let has_feature_names = assay.features.is_some();
        let features = assay
            .features
            .take()
            .map_or_else(|| assay.matrix.numbered_features("column "), Ok)?;
        let cut = |&index: &usize| Cut::new(index, &slots[index], &assay, &features);
        let mut cuts = sharing.iter().map(cut).collect::<Result<Vec<_>>>()?;
        cuts.sort_by_key(|cut| cut.columns.len());
        let gaps = Gaps::new(&first.format);
        Ok(Self {
            path: first.path.into(),
            matrix: assay.matrix,
            samples: assay.samples,
            cuts,
            has_feature_names,
            gaps,
        })
    }

    pub fn all_rows(&self) -> Range<usize> {
        0..self.matrix.shape().0
    }

    /// Some rows of each of its views.
    pub fn read<T: Scalar>(&self, rows: Range<usize>) -> Result<Vec<Numbers<T>>> {
        self.cut_up(rows)
            .with_context(|| self.path.display().to_string())
    }

    fn cut_up<T: Scalar>(&self, rows: Range<usize>) -> Result<Vec<Numbers<T>>> {
        let mut block = self.matrix.read::<T>(rows.clone())?;
        let (widest, others) = self.cuts.split_last().expect("a part is opened for a view");
        let mut blocks = others
            .iter()
            .map(|cut| block.select(&cut.columns))
            .collect::<Result<Vec<_>>>()?;
        block.retain(&widest.columns);
        blocks.push(block);
        let finish = |(mut block, cut): (Block<T>, &Cut)| {
            self.mark_gaps(&mut block)?;
            self.check_finite(&mut block, cut, rows.start)?;
            Ok(block.into_numbers()?)
        };
        blocks.into_iter().zip(&self.cuts).map(finish).collect()
    }

    /// Applies the numbers of `--na`.
    fn mark_gaps<T: Scalar>(&self, block: &mut Block<T>) -> Result<()> {
        if block.is_sparse() && self.gaps.has_code(0.0) {
            bail!(Usage(
                "--na 0 would make a gap of every entry that this sparse matrix leaves out".into()
            ));
        }
        if self.gaps.has_codes() {
            let gaps = block
                .values_mut()
                .iter_mut()
                .filter(|value| self.gaps.has_code(value.as_f64()));
            gaps.for_each(|value| *value = T::nan());
        }
        Ok(())
    }

    fn check_finite<T: Scalar>(
        &self,
        block: &mut Block<T>,
        cut: &Cut,
        first_row: usize,
    ) -> Result<()> {
        let Some(place) = block
            .values_mut()
            .iter()
            .position(|value| value.is_infinite())
        else {
            return Ok(());
        };
        let (row, column) = block.position(place);
        let row = first_row + row;
        let sample = self
            .samples
            .as_ref()
            .map_or_else(|| (row + 1).to_string(), |names| names[row].clone());
        let feature = &cut.features[column];
        bail!(
            "{}: the value of {feature} in sample {sample} is infinite, or too large for {}",
            cut.name,
            T::NAME
        )
    }

    /// Its views, each with its slot. If they are left in the file, `left_as` is its place among the parts that are.
    pub fn tables<T: Scalar>(
        &self,
        slots: &[Slot<'_>],
        left_as: Option<usize>,
    ) -> Result<Vec<(usize, Table<T>)>> {
        let count = self.all_rows().len();
        let outline =
            |cut: &Cut| Ok(SparseMatrix::from_entries(count, cut.columns.len(), [])?.into());
        let numbers = match left_as {
            Some(_) => self.cuts.iter().map(outline).collect::<Result<_>>()?,
            None => self.read(self.all_rows())?,
        };
        let table = |((index, cut), numbers): ((usize, &Cut), Numbers<T>)| {
            let samples = self
                .samples
                .clone()
                .unwrap_or_else(|| vec![String::new(); count]);
            let table = Table {
                name_column: if self.samples.is_some() {
                    NameColumn::Names
                } else {
                    NameColumn::Values
                },
                has_header: self.has_feature_names,
                is_declared: true,
                on_disk: left_as.map(|part| OnDisk { part, cut: index }),
                asides: cut.asides.clone(),
                notes: cut.notes.clone(),
                drop: slots[cut.slot].format.drop.clone(),
                not_drop: slots[cut.slot].format.not_drop.clone(),
                ..Table::new(&cut.name, samples, cut.features.clone(), numbers)
            };
            (cut.slot, table)
        };
        Ok(self
            .cuts
            .iter()
            .enumerate()
            .zip(numbers)
            .map(table)
            .collect())
    }
}
