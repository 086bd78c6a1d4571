//! Output files, which replace earlier ones only when all of them are complete.

use std::borrow::Cow;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use tempfile::NamedTempFile;

/// Files written under temporary names, which are removed unless [`finish`](Self::finish) is reached.
pub struct Folder {
    path: PathBuf,
    staged: Vec<(NamedTempFile, PathBuf)>,
}

/// `name` with an apostrophe in front if a spreadsheet would run it as a formula.
fn inert(name: &str) -> Cow<'_, str> {
    if name.trim_start_matches(' ').starts_with(['=', '+', '-', '@', '\t', '\r', '\n']) {
        format!("'{name}").into()
    } else {
        name.into()
    }
}

/// Writes a CSV table whose rows are some names and then some numbers.
pub fn write_table(
    out: &mut dyn Write,
    header: impl IntoIterator<Item = String>,
    rows: impl Iterator<Item = (Vec<String>, Vec<f64>)>,
) -> std::io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    let cause = |error: csv::Error| match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => std::io::Error::other(format!("{other:?}")),
    };
    writer.write_record(header.into_iter().map(|name| inert(&name).into_owned())).map_err(cause)?;
    for (names, numbers) in rows {
        let names = names.iter().map(|name| inert(name).into_owned());
        writer.write_record(names.chain(numbers.iter().map(|number| format!("{number:?}")))).map_err(cause)?;
    }
    writer.flush()
}

impl Folder {
    pub fn new(path: &Path) -> Result<Self> {
        std::fs::create_dir_all(path).with_context(|| format!("cannot create the folder {}", path.display()))?;
        Ok(Self { path: path.into(), staged: Vec::new() })
    }

    pub fn file(&mut self, name: &str, write: impl FnOnce(&mut dyn Write) -> std::io::Result<()>) -> Result<()> {
        let target = self.path.join(name);
        ensure!(!target.is_dir(), "cannot write {}: it is a folder", target.display());
        let stage = || {
            // Created as any other file is, and not private as temporary files are.
            let create = |path: &Path| std::fs::File::create_new(path);
            let file = tempfile::Builder::new().prefix(".coca-").make_in(&self.path, create)?;
            let mut out = BufWriter::new(file.as_file());
            write(&mut out)?;
            out.into_inner()?.sync_all()?;
            std::io::Result::Ok(file)
        };
        self.staged.push((stage().with_context(|| format!("cannot write {}", target.display()))?, target));
        Ok(())
    }

    pub fn table(
        &mut self,
        name: &str,
        header: impl IntoIterator<Item = String>,
        rows: impl Iterator<Item = (Vec<String>, Vec<f64>)>,
    ) -> Result<()> {
        self.file(name, |out| write_table(out, header, rows))
    }

    /// Moves the files into place, and returns their paths.
    pub fn finish(self) -> Result<Vec<String>> {
        let persist = |(file, target): (NamedTempFile, PathBuf)| {
            file.persist(&target).with_context(|| format!("cannot write {}", target.display()))?;
            Ok(target.display().to_string())
        };
        self.staged.into_iter().map(persist).collect()
    }
}
