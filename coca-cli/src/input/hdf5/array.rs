//! An array in an HDF5 file, read in windows of rows.

use std::ops::Range;
use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};
use coca_traits::internal::memory::{self, bytes_of};
use hdf5_pure::{CompoundMember, Dataset, Datatype};
use rayon::prelude::*;

use super::disk::Disk;
use super::element::Element;
use super::heap;
use super::storage::Storage;
use crate::input::{cell, limits};

/// The bytes that a thread unpacks at a time: they stay in its cache, and are worth the search for their chunks.
const WINDOW: usize = 2 << 20;

/// A chunk is held packed, unpacked and unshuffled.
const COPIES_OF_CHUNK: usize = 3;

/// A data set, or one field of a data set of records. A row is an index of its first dimension.
#[derive(Clone)]
pub struct Array {
    /// What messages call it.
    pub path: String,
    pub shape: Vec<usize>,
    datatype: Datatype,
    /// Whether rhdf5 has marked it as R's truth values.
    is_logical: bool,
    /// The bytes of a row in the file, and those of them that are this array's.
    row_bytes: usize,
    own_bytes: Range<usize>,
    storage: Storage,
    dataset: Arc<Dataset>,
    disk: Disk,
    /// Where the file's addresses count from.
    base: u64,
}

impl Array {
    pub(super) fn open(
        disk: &Disk,
        base: u64,
        dataset: Dataset,
        is_logical: bool,
        path: String,
    ) -> Result<Self> {
        let shape = disk.guard(|| dataset.shape())?;
        let size = disk.guard(|| dataset.element_size())?;
        let storage = Storage::check(disk, &dataset, &shape, size)?;
        let shape = shape
            .into_iter()
            .map(usize::try_from)
            .collect::<Result<Vec<_>, _>>()?;
        let row_bytes = shape
            .iter()
            .skip(1)
            .fold(size as usize, |bytes, &length| bytes.saturating_mul(length));
        Ok(Self {
            path,
            shape,
            datatype: disk.guard(|| dataset.datatype())?,
            is_logical,
            row_bytes,
            own_bytes: 0..row_bytes,
            storage,
            dataset: Arc::new(dataset),
            disk: disk.clone(),
            base,
        })
    }

    /// A single value counts as one row.
    pub fn rows(&self) -> usize {
        self.shape.first().copied().unwrap_or(1)
    }

    /// The rows that are stored together.
    pub fn chunk_rows(&self) -> usize {
        self.storage.chunk_rows
    }

    pub fn is_numeric(&self) -> bool {
        Element::of(&self.datatype).is_ok_and(|element| element.number().is_some())
    }

    /// The names of the fields, if it is a list of records.
    pub fn fields(&self) -> Vec<String> {
        self.members()
            .iter()
            .map(|member| cell::printable(&member.name))
            .collect()
    }

    /// One field of every record. If that is itself a list, the result is a matrix.
    pub fn field(&self, name: &str) -> Result<Self> {
        let member = self
            .members()
            .iter()
            .find(|member| cell::printable(&member.name) == name);
        let member = member.with_context(|| format!("{} has no field {name}", self.path))?;
        let (datatype, width) = match &member.datatype {
            Datatype::Array {
                base_type,
                dimensions,
            } if dimensions.len() == 1 => (&**base_type, Some(dimensions[0] as usize)),
            other => (other, None),
        };
        let path = format!("{}/{name}", self.path);
        let size = Element::of(datatype).with_context(|| path.clone())?.size();
        let start = usize::try_from(member.byte_offset)?;
        let own_bytes = start..start.saturating_add(size.saturating_mul(width.unwrap_or(1)));
        ensure!(
            own_bytes.end <= self.row_bytes,
            "{path}: the file is damaged: the field lies outside its record"
        );
        let shape = [self.rows()].into_iter().chain(width).collect();
        Ok(Self {
            path,
            shape,
            datatype: datatype.clone(),
            own_bytes,
            ..self.clone()
        })
    }

    fn element(&self) -> Result<Element> {
        let element = Element::of(&self.datatype)?;
        Ok(if self.is_logical {
            element.into_logical()
        } else {
            element
        })
    }

    fn members(&self) -> &[CompoundMember] {
        match &self.datatype {
            Datatype::Compound { members, .. } if self.shape.len() == 1 => members,
            _ => &[],
        }
    }

    /// The numbers of some rows, one row after another.
    pub fn numbers<V: Copy + Send>(
        &self,
        rows: Range<usize>,
        convert: impl Fn(f64) -> V + Sync,
    ) -> Result<Vec<V>> {
        self.read_numbers(rows, convert)
            .with_context(|| self.path.clone())
    }

    /// Every element of a list, as a table's cell.
    pub fn text(&self) -> Result<Vec<String>> {
        self.read_text().with_context(|| self.path.clone())
    }

    fn read_numbers<V: Copy + Send>(
        &self,
        rows: Range<usize>,
        convert: impl Fn(f64) -> V + Sync,
    ) -> Result<Vec<V>> {
        let element = self.element()?;
        let Some(number) = element.number() else {
            bail!("it holds text, and not numbers")
        };
        let width = self.own_bytes.len() / element.size();
        if width == 0 {
            return Ok(Vec::new());
        }
        let windows = self.windows(rows.clone());
        let at_once = windows.len().min(rayon::current_num_threads());
        memory::require(
            "reading it",
            bytes_of::<V>(rows.len(), width) + at_once as f64 * self.bytes_per_window(),
        )?;

        let mut values = vec![convert(0.0); rows.len() * width];
        let mut rest = &mut values[..];
        let with_room = |window: Range<usize>| {
            let own = rest
                .split_off_mut(..window.len() * width)
                .expect("the windows make up the rows");
            (window, own)
        };
        let tasks: Vec<_> = windows.into_iter().map(with_room).collect();
        let fill = |(window, own): (Range<usize>, &mut [V])| -> Result<()> {
            number.decode(&self.bytes(window)?, own, &convert);
            Ok(())
        };
        // The error is the first window's, whichever thread is faster.
        tasks
            .into_par_iter()
            .map(fill)
            .find_first(Result::is_err)
            .unwrap_or(Ok(()))?;
        Ok(values)
    }

    fn read_text(&self) -> Result<Vec<String>> {
        let element = self.element()?;
        ensure!(
            self.own_bytes.len() == element.size(),
            "it is a matrix, and not a list"
        );
        let bytes = self.rows() as f64 * (limits::BYTES_PER_ROW as f64 + element.size() as f64);
        let limit = limits::unpacked(self.disk.size());
        ensure!(
            bytes <= limit as f64,
            "the file is damaged: it is too small to hold {} names",
            self.rows()
        );
        memory::require("reading it", 2.0 * bytes + self.bytes_per_window())?;

        let mut elements = Vec::new();
        for window in self.windows(0..self.rows()) {
            elements.extend(self.bytes(window)?);
        }
        match element {
            Element::Referenced => heap::strings(&self.disk, self.base, &elements),
            _ => Ok(elements
                .chunks(element.size())
                .map(|bytes| element.text(bytes))
                .collect()),
        }
    }

    /// Cuts `rows` at the ends of chunks, so that none is unpacked twice.
    fn windows(&self, rows: Range<usize>) -> Vec<Range<usize>> {
        let height = self.window_rows();
        let starts = (rows.start / height * height..rows.end).step_by(height);
        starts
            .map(|start| start.max(rows.start)..rows.end.min(start + height))
            .collect()
    }

    fn window_rows(&self) -> usize {
        (WINDOW / self.row_bytes.max(1))
            .max(1)
            .next_multiple_of(self.storage.chunk_rows)
    }

    fn bytes_per_window(&self) -> f64 {
        let window = bytes_of::<u8>(self.window_rows().min(self.rows()), self.row_bytes);
        2.0 * window + bytes_of::<u8>(COPIES_OF_CHUNK, self.storage.chunk_bytes)
    }

    /// The elements of some rows, with nothing between them.
    fn bytes(&self, rows: Range<usize>) -> Result<Vec<u8>> {
        let bytes = self.disk.guard(|| {
            self.dataset
                .read_raw_rows(rows.start as u64, rows.len() as u64)
        })?;
        ensure!(
            bytes.len() == rows.len() * self.row_bytes,
            "the file is damaged: it has other rows than it says"
        );
        if self.own_bytes.len() == self.row_bytes {
            return Ok(bytes);
        }
        Ok(bytes
            .chunks(self.row_bytes)
            .flat_map(|row| &row[self.own_bytes.clone()])
            .copied()
            .collect())
    }
}
