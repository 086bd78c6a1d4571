//! Output files, which replace earlier ones only when all of them are complete.

use std::fs::File;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::csv_table::write_table;
use super::{signals, staging};

/// Files without names, of which nothing remains unless [`finish`](Self::finish) is reached; nor is the folder created.
pub struct Folder {
    path: PathBuf,
    /// The folder or, until it exists, the nearest one above it.
    nearest: PathBuf,
    staged: Vec<(File, PathBuf)>,
}

impl Folder {
    /// Checks that files with these `names` can be written, and changes nothing.
    pub fn new(path: &Path, names: &[&str]) -> Result<Self> {
        let nearest = nearest_folder(path)
            .with_context(|| format!("cannot create the folder {}", path.display()))?;
        staging::create(nearest)
            .with_context(|| format!("cannot write to the folder {}", path.display()))?;
        for name in names {
            check_target(&path.join(name))?;
        }
        Ok(Self {
            path: path.into(),
            nearest: nearest.into(),
            staged: Vec::new(),
        })
    }

    pub fn file(
        &mut self,
        name: &str,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        let target = self.path.join(name);
        check_target(&target)?;
        let file = self
            .stage(write)
            .with_context(|| format!("cannot write {}", target.display()))?;
        self.staged.push((file, target));
        Ok(())
    }

    /// Writes a file all the way to the disk.
    fn stage(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<File> {
        let mut out = BufWriter::new(staging::create(&self.nearest)?);
        write(&mut out)?;
        let file = out.into_inner()?;
        file.sync_all()?;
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
        signals::uninterrupted(|| self.move_into_place())?
    }

    fn move_into_place(self) -> Result<Vec<String>> {
        let path = &self.path;
        std::fs::create_dir_all(path)
            .with_context(|| format!("cannot create the folder {}", path.display()))?;
        let failure = |target: &Path| format!("cannot write {}", target.display());
        let mut named = Vec::new();
        for (file, target) in self.staged {
            named.push((
                staging::name(file, path).with_context(|| failure(&target))?,
                target,
            ));
        }
        let mut paths = Vec::new();
        for (file, target) in named {
            file.persist(&target).with_context(|| failure(&target))?;
            paths.push(target.display().to_string());
        }
        Ok(paths)
    }
}

/// `path` if it exists, or else the nearest folder above it.
fn nearest_folder(path: &Path) -> Result<&Path> {
    for above in path
        .ancestors()
        .filter(|above| !above.as_os_str().is_empty())
    {
        match above.symlink_metadata() {
            Err(error)
                if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) =>
            {
                continue;
            }
            found => found?,
        };
        ensure!(above.is_dir(), "{} is not a folder", above.display());
        return Ok(above);
    }
    Ok(Path::new("."))
}

fn check_target(target: &Path) -> Result<()> {
    ensure!(
        !target.is_dir(),
        "cannot write {}: it is a folder",
        target.display()
    );
    Ok(())
}
