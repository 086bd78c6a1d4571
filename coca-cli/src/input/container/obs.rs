//! What a container says of its samples: the `obs` of an h5ad file, or of an h5mu file and its modalities.

use std::collections::HashMap;

use anyhow::{Result, ensure};

use super::contents::Container;
use super::frame::Frame;

pub struct Obs {
    pub samples: Vec<String>,
    /// Each with the name of its modality, which the first lacks.
    frames: Vec<(String, Frame)>,
}

/// A column, in the order of the samples.
pub struct Values {
    pub cells: Vec<String>,
    pub is_categorical: bool,
}

impl Obs {
    pub fn of(container: &dyn Container) -> Result<Self> {
        let frames = container.annotation()?;
        ensure!(
            !frames.is_empty(),
            "it holds a matrix, and no table about the samples"
        );
        let obs = Self {
            samples: frames[0].1.index()?,
            frames,
        };
        ensure!(!obs.titles().is_empty(), "its obs has no columns");
        Ok(obs)
    }

    /// A modality's columns are called as in `rna:batch`.
    pub fn titles(&self) -> Vec<String> {
        let mut titles: Vec<String> = self.frames[0].1.titles().collect();
        for (modality, frame) in &self.frames[1..] {
            let prefixed = frame.titles().map(|title| format!("{modality}:{title}"));
            let new: Vec<String> = prefixed.filter(|title| !titles.contains(title)).collect();
            titles.extend(new);
        }
        titles
    }

    /// Without a modality's name in front, a title is that of the first frame that has it.
    pub fn column(&self, title: &str) -> Result<Option<Values>> {
        for (modality, frame) in &self.frames {
            let own_title = title.strip_prefix(&format!("{modality}:")).unwrap_or(title);
            if frame.titles().all(|own| own != own_title) {
                continue;
            }
            let names = frame.index()?;
            let Some(column) = frame.column(own_title, names.len())? else {
                continue;
            };
            let cells = self.in_order(&names, column.cells()?);
            return Ok(Some(Values {
                cells,
                is_categorical: column.is_categorical(),
            }));
        }
        Ok(None)
    }

    /// A modality may have only some of the samples, and in its own order.
    fn in_order(&self, names: &[String], cells: Vec<String>) -> Vec<String> {
        if names == self.samples {
            return cells;
        }
        let mut by_name: HashMap<&String, String> = names.iter().zip(cells).collect();
        self.samples
            .iter()
            .map(|name| by_name.remove(name).unwrap_or_default())
            .collect()
    }
}
