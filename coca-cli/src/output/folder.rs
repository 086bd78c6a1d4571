//! Output files, which replace earlier ones only when all of them are complete.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use tempfile::NamedTempFile;

use super::csv_table::write_table;

/// Files written under temporary names, which are removed unless [`finish`](Self::finish) is reached.
pub struct Folder {
    path: PathBuf,
    staged: Vec<(NamedTempFile, PathBuf)>,
}

impl Folder {
    pub fn new(path: &Path) -> Result<Self> {
        std::fs::create_dir_all(path).with_context(|| format!("cannot create the folder {}", path.display()))?;
        Ok(Self { path: path.into(), staged: Vec::new() })
    }

    pub fn file(&mut self, name: &str, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        let target = self.path.join(name);
        ensure!(!target.is_dir(), "cannot write {}: it is a folder", target.display());
        let file = self.stage(write).with_context(|| format!("cannot write {}", target.display()))?;
        self.staged.push((file, target));
        Ok(())
    }

    /// Writes a file under a temporary name, all the way to the disk.
    fn stage(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<NamedTempFile> {
        // Created as any other file is, and not private as temporary files are.
        let create = |path: &Path| File::create_new(path);
        let file = tempfile::Builder::new().prefix(".coca-").make_in(&self.path, create)?;
        let mut out = BufWriter::new(file.as_file());
        write(&mut out)?;
        out.into_inner()?.sync_all()?;
        Ok(file)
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
