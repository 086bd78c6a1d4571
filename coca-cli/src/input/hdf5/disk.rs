//! An open HDF5 file, and the guard around every call that parses it.
//!
//! A damaged file can make the parser panic, lead it round the same structures without end, or make it recurse until its
//! stack overflows. The guard turns a panic into an error, and gives each call an allowance of bytes and of stack.

use std::cell::RefCell;
use std::fs::File;
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;
use std::sync::{Arc, Once};

use anyhow::{Context, Result, anyhow};
use coca_traits::internal::memory;
use hdf5_pure::{Error, FormatError, ReadSeekSource, Source};

use super::links::{Link, Links};
use super::nesting::{self, STACK_PER_LEVEL};

/// One call may read the file's structures this many times over, and `FREE_ALLOWANCE` bytes besides.
const REREADINGS: u64 = 4;
const FREE_ALLOWANCE: u64 = 8 << 20;

/// What a read costs at the least, so that tiny ones also come to an end.
const LEAST_COST: u64 = 64;

/// The stack that a call may use as it goes from one structure to the next. A sound file's trees have a few levels.
const MOST_STACK_FOR_TREES: usize = 512 << 10;

/// Any thread has stack enough for a type of so many levels, and few structures could hold more.
const LEVELS_ON_ANY_THREAD: usize = 64;

thread_local! {
    /// It is `None` outside the guard.
    static CALL: RefCell<Option<Call>> = const { RefCell::new(None) };
}

/// The call of the parser that a thread is in.
struct Call {
    /// The bytes of structures that it may still read.
    allowance: u64,
    /// Where the stack stood when it began.
    stack_start: usize,
    /// The levels of a type that it has stack for, if it may meet any type.
    levels: Option<usize>,
    /// The levels that a structure which it was refused could have.
    needed_levels: Option<usize>,
    links: Links,
}

impl Call {
    fn admit(&mut self, structure: &mut [u8]) -> Result<(), FormatError> {
        let length = structure.len();
        if let Some(levels) = self.levels {
            let possible = nesting::possible_levels(structure);
            if possible > levels {
                self.needed_levels = Some(possible);
                return Err(FormatError::Source("it needs a larger stack".into()));
            }
        }
        let left = self.allowance.checked_sub(LEAST_COST.max(length as u64));
        self.allowance = left.unwrap_or(0);
        if left.is_none() || stack_position().abs_diff(self.stack_start) > MOST_STACK_FOR_TREES {
            return Err(FormatError::Source(
                "the file is damaged: its HDF5 structures run in circles".into(),
            ));
        }
        self.links.extract(structure);
        Ok(())
    }
}

/// The address of a local variable.
fn stack_position() -> usize {
    let local = 0_u8;
    std::ptr::from_ref(std::hint::black_box(&local)).addr()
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

    /// Runs a call of the parser that meets no type, or only one that is known to be shallow.
    pub fn guard<R>(&self, call: impl FnOnce() -> Result<R, Error>) -> Result<R> {
        self.watch(None, call).0
    }

    /// Runs a call of the parser that may meet a type nested to any depth, and that does not return it.
    ///
    /// If the call asks for a structure that could hold too deep a type, it starts again on a thread with a larger stack.
    pub fn guard_types<R: Send>(&self, call: impl Fn() -> Result<R, Error> + Sync) -> Result<R> {
        let (mut result, mut state) = self.watch(Some(LEVELS_ON_ANY_THREAD), &call);
        while let Some(needed) = state.needed_levels {
            let levels = needed.next_power_of_two();
            let stack = levels
                .saturating_mul(STACK_PER_LEVEL)
                .saturating_add(2 * MOST_STACK_FOR_TREES);
            memory::require("a part of it", stack as f64)?;
            (result, state) = std::thread::scope(|scope| {
                let thread = std::thread::Builder::new().stack_size(stack);
                let running = thread.spawn_scoped(scope, || self.watch(Some(levels), &call))?;
                std::io::Result::Ok(running.join().expect("the guard catches panics"))
            })
            .context("cannot start a thread to read it")?;
        }
        result
    }

    /// As [`guard`](Self::guard), and also gives the soft links in the groups that the call went through.
    pub fn guard_links<R>(
        &self,
        call: impl FnOnce() -> Result<R, Error>,
    ) -> Result<(R, Vec<Link>)> {
        let (result, state) = self.watch(None, call);
        Ok((result?, state.links.found))
    }

    fn watch<R>(
        &self,
        levels: Option<usize>,
        call: impl FnOnce() -> Result<R, Error>,
    ) -> (Result<R>, Call) {
        silence_guarded_panics();
        CALL.set(Some(Call {
            allowance: self
                .size()
                .saturating_mul(REREADINGS)
                .saturating_add(FREE_ALLOWANCE),
            stack_start: stack_position(),
            levels,
            needed_levels: None,
            links: Links::default(),
        }));
        let result = match panic::catch_unwind(AssertUnwindSafe(call)) {
            Ok(result) => result.map_err(explain),
            Err(_) => Err(anyhow!(
                "the file is damaged: its HDF5 structures contradict each other"
            )),
        };
        (result, CALL.take().expect("guards are not nested"))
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
        let mut bytes = self.read_exact_at(offset, length)?;
        CALL.with_borrow_mut(|call| call.as_mut().map_or(Ok(()), |call| call.admit(&mut bytes)))?;
        Ok(bytes)
    }
}

/// A panic that the guard catches is not printed. Any other is.
fn silence_guarded_panics() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        let print = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if CALL.with(|call| call.try_borrow().is_ok_and(|call| call.is_none())) {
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
    fn a_tree_without_leaves_ends_before_the_stack_does() {
        fn descend(disk: &Disk, levels: u16) -> Result<(), Error> {
            let frame = std::hint::black_box([0_u8; 1024]);
            disk.read_metadata_at(0, 1)?;
            if levels > 0 {
                descend(disk, levels - 1)?;
            }
            std::hint::black_box(&frame);
            Ok(())
        }
        let disk = disk();
        assert!(disk.guard(|| descend(&disk, 64)).is_ok());
        let error = disk.guard(|| descend(&disk, u16::MAX)).unwrap_err();
        assert!(error.to_string().contains("run in circles"));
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
