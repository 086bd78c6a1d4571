//! An open HDF5 file, and the guard around every call that parses it.
//!
//! A damaged file can make the parser panic, or lead it round the same structures without end. The guard turns a panic
//! into an error, and gives each call an allowance of bytes to read.

use std::cell::Cell;
use std::fs::File;
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;
use std::sync::{Arc, Once};

use anyhow::{Result, anyhow, bail};
use coca::plan::memory;
use hdf5_pure::{Error, FormatError, ReadSeekSource, Source};

/// One call may read the file's structures this many times over, and `FREE_ALLOWANCE` bytes besides.
const REREADINGS: u64 = 4;
const FREE_ALLOWANCE: u64 = 8 << 20;

/// What a read costs at the least, so that tiny ones also come to an end.
const LEAST_COST: u64 = 64;

thread_local! {
    /// The bytes of structures that the current call may still read. It is `None` outside the guard.
    static ALLOWANCE: Cell<Option<u64>> = const { Cell::new(None) };
}

/// The file's bytes. It is opened for reading only.
#[derive(Clone)]
pub struct Disk(Arc<ReadSeekSource<File>>);

impl Disk {
    pub fn open(path: &Path) -> Result<Self> {
        Ok(Self(Arc::new(ReadSeekSource::new(File::open(path)?)?)))
    }

    pub fn size(&self) -> u64 {
        self.0.len()
    }

    /// Runs a call of the parser.
    pub fn guard<R>(&self, call: impl FnOnce() -> Result<R, Error>) -> Result<R> {
        silence_guarded_panics();
        ALLOWANCE.set(Some(
            self.size()
                .saturating_mul(REREADINGS)
                .saturating_add(FREE_ALLOWANCE),
        ));
        let result = panic::catch_unwind(AssertUnwindSafe(call));
        ALLOWANCE.set(None);
        match result {
            Ok(result) => result.map_err(explain),
            Err(_) => bail!("the file is damaged: its HDF5 structures contradict each other"),
        }
    }

    /// The bytes at a place that the file itself has named.
    pub fn bytes(&self, offset: u64, length: usize) -> Result<Vec<u8>> {
        self.read_exact_at(offset, length)
            .map_err(|error| explain(error.into()))
    }
}

impl Source for Disk {
    fn len(&self) -> u64 {
        self.size()
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> Result<(), FormatError> {
        self.0.read_at(offset, buffer)
    }

    fn read_exact_at(&self, offset: u64, length: usize) -> Result<Vec<u8>, FormatError> {
        if length as u64 <= self.size() {
            let room = memory::require("a part of it", length as f64);
            room.map_err(|error| FormatError::Source(error.to_string()))?;
        }
        self.0.read_exact_at(offset, length)
    }

    fn read_metadata_at(&self, offset: u64, length: usize) -> Result<Vec<u8>, FormatError> {
        let bytes = self.read_exact_at(offset, length)?;
        if let Some(allowance) = ALLOWANCE.get() {
            let left = allowance.checked_sub(LEAST_COST.max(length as u64));
            ALLOWANCE.set(Some(left.unwrap_or(0)));
            left.ok_or_else(|| {
                FormatError::Source(
                    "the file is damaged: its HDF5 structures run in circles".into(),
                )
            })?;
        }
        Ok(bytes)
    }
}

/// A panic that the guard catches is not printed. Any other is.
fn silence_guarded_panics() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        let print = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if ALLOWANCE.get().is_none() {
                print(panic);
            }
        }));
    });
}

fn explain(error: Error) -> anyhow::Error {
    match error {
        Error::Io(error) => error.into(),
        Error::Format(FormatError::Source(cause)) => anyhow!(cause),
        Error::FileMarkedInUse(_) => {
            anyhow!(
                "another program is writing it, or stopped while it did; close it there, or write it again"
            )
        }
        Error::Format(FormatError::InvalidLayoutVersion(5)) => {
            anyhow!(
                "it is stored as only HDF5 2.0 can read it; write it again without libver=\"latest\""
            )
        }
        Error::Format(cause) => {
            anyhow!(
                "the file is damaged, or uses a part of HDF5 that cannot be read: {}",
                plain(cause)
            )
        }
        other => anyhow!("the file is damaged: {}", plain(other)),
    }
}

/// The parser's messages may quote the file.
fn plain(cause: impl ToString) -> String {
    crate::input::cell::printable(&cause.to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn disk() -> Disk {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(file.path(), [0; 100]).unwrap();
        Disk::open(file.path()).unwrap()
    }

    #[test]
    fn a_panic_is_an_error() {
        let error = disk()
            .guard::<()>(|| panic!("an index is out of range"))
            .unwrap_err();
        assert!(error.to_string().contains("contradict each other"));
    }

    #[test]
    fn endless_reading_ends() {
        let disk = disk();
        let endless = || loop {
            disk.read_metadata_at(0, 1)?;
        };
        assert!(
            disk.guard::<()>(endless)
                .unwrap_err()
                .to_string()
                .contains("run in circles")
        );
    }
}
