//! Refuses a file in a format that is not read, with the command that converts it.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use flate2::read::MultiGzDecoder;

use super::formats::{Conversion, Foreign};
use super::recognise::{Content, recognise};
use crate::input::cell::printable;
use crate::wording::for_shell;

/// The bytes in which a sign is looked for. BIOM may list many names before it says what it is.
const SEARCHED: u64 = 1 << 16;

/// Writes R's table `x`. The row names of a data frame are left out if they only count the rows.
const R_WRITES: &str = "if (!is.data.frame(x)) x <- as.matrix(x); \
    write.csv(x, commandArgs(TRUE)[2], row.names = !is.data.frame(x) || .row_names_info(x) > 0)";

/// Refuses a file or a folder in such a format. A pipe passes, since a look would use up its start.
pub fn check(path: &Path) -> Result<()> {
    if path.is_dir() {
        return refuse(&Content::Folder(path), path, false);
    }
    if !path.is_file() {
        return Ok(());
    }
    let mut file = File::open(path)?;
    let mut start = Vec::new();
    file.by_ref().take(SEARCHED).read_to_end(&mut start)?;
    file.rewind()?;
    // Damage to an archive is reported by its reader, which comes next.
    if start.starts_with(b"PK\x03\x04") {
        return match names_in_zip(file) {
            Ok(names) => refuse(&Content::Zip(&names), path, false),
            Err(_) => Ok(()),
        };
    }
    if start.starts_with(b"\x1f\x8b") {
        let mut start = Vec::new();
        let mut unpacked = MultiGzDecoder::new(file).take(SEARCHED);
        return match unpacked.read_to_end(&mut start) {
            Ok(_) => refuse(&Content::Start(&start), path, true),
            Err(_) => Ok(()),
        };
    }
    refuse(&Content::Start(&start), path, false)
}

/// Refuses an HDF5 file in such a format, given whether it `has` a member.
pub fn check_hdf5(path: &Path, has: impl Fn(&str) -> bool) -> Result<()> {
    refuse(&Content::Hdf5(&has), path, false)
}

/// Refuses a pipe in such a format, going by its first bytes.
pub fn check_start(start: &[u8]) -> Result<()> {
    refuse(&Content::Start(start), Path::new("FILE"), false)
}

fn names_in_zip(file: File) -> io::Result<Vec<String>> {
    let mut archive = zip::ZipArchive::new(file)?;
    let mut names = Vec::new();
    for index in 0..archive.len() {
        let entry = archive.by_index_raw(index)?;
        names.push(String::from_utf8_lossy(entry.name_raw()).into_owned());
    }
    Ok(names)
}

fn refuse(content: &Content<'_>, path: &Path, is_gzipped: bool) -> Result<()> {
    match recognise(content) {
        Some(format) => bail!(
            "it is {}, which coca does not read; {}",
            format.name,
            remedy(format, path, is_gzipped)
        ),
        None => Ok(()),
    }
}

fn remedy(format: &Foreign, path: &Path, is_gzipped: bool) -> String {
    let from = argument(path);
    let to = |extension: &str| argument(&free_path(path, extension));
    let command = match format.conversion {
        Conversion::Words(words) => return words.into(),
        // R gzips its files itself.
        Conversion::R(read) => format!(
            "Rscript -e 'library(Matrix); path <- commandArgs(TRUE)[1]; {read}; {R_WRITES}' {from} {}",
            to("csv")
        ),
        _ if is_gzipped => format!("gzip -dc < {from} > {}", to("")),
        Conversion::Unpack(command) => format!("{command} < {from} > {}", to("")),
        Conversion::Python(script, extension) => {
            format!("python -c '{script}' {from} {}", to(extension))
        }
        Conversion::Shell(command, extension) => {
            let words = command.split(' ').map(|word| match word {
                "IN" => from.clone(),
                "OUT" => to(extension),
                word => word.into(),
            });
            words.collect::<Vec<_>>().join(" ")
        }
    };
    format!("convert it with: {command}")
}

/// The path with another extension, or with none. It is numbered if need be, so that no file is overwritten.
fn free_path(path: &Path, extension: &str) -> PathBuf {
    let plain = path.with_extension(extension);
    let stem = plain.file_stem().unwrap_or_default().to_string_lossy();
    let mut free = plain.clone();
    let mut number = 1;
    while free.exists() {
        number += 1;
        free = plain.with_file_name(format!("{stem}-{number}"));
        if let Some(extension) = plain.extension() {
            free.as_mut_os_string().push(".");
            free.as_mut_os_string().push(extension);
        }
    }
    free
}

/// The path for a shell, where it cannot pass for an option.
fn argument(path: &Path) -> String {
    let text = printable(&path.to_string_lossy());
    if text.starts_with('-') {
        for_shell(&format!("./{text}"))
    } else {
        for_shell(&text)
    }
}
