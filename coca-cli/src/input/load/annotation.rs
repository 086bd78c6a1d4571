//! Reads a table about the samples, from text or from a container.

use std::path::Path;

use anyhow::{Context, Result};

use super::files::with_file;
use crate::args::Format;
use crate::input::container::{self, Obs};
use crate::input::table::{OutcomeFile, Request};

pub fn read(path: &Path, format: &Format, request: Request) -> Result<OutcomeFile> {
    let in_file = || path.display().to_string();
    match container::open(path).with_context(in_file)? {
        Some(container) => Obs::of(&*container)
            .and_then(|obs| from_obs(obs, format, request))
            .with_context(in_file),
        None => with_file(path, |file| OutcomeFile::read(file, format, request)),
    }
}

/// Reads only the columns that can be meant. The others are listed, for a message to offer them.
fn from_obs(obs: Obs, format: &Format, request: Request) -> Result<OutcomeFile> {
    let titles = obs.titles();
    let mut columns = Vec::new();
    for title in request.among(&titles) {
        if let Some(values) = obs.column(&title)? {
            columns.push((title, values.cells, values.is_categorical));
        }
    }
    // A modality's column may have been asked for without its prefix.
    let is_read = |title: &String| {
        let bare = title
            .split_once(':')
            .map_or(title.as_str(), |(_, bare)| bare);
        columns.iter().any(|(own, ..)| own == title || own == bare)
    };
    let unread: Vec<String> = titles.into_iter().filter(|title| !is_read(title)).collect();
    columns.extend(unread.into_iter().map(|title| (title, Vec::new(), false)));
    OutcomeFile::of_columns(obs.samples, columns, format, request)
}
