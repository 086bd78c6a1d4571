//! Whether some more bytes can be had.

use super::system;
use crate::support::parallel::try_map;
use crate::{Error, Result};

/// Less than this is granted without asking, so that small fits pay nothing.
const SMALL: f64 = (4 << 20) as f64;

/// What must remain for vectors and the backends' buffers, which nobody counts. A probe this large also leaves
/// glibc's allocator as it was, where a smaller one would raise the size from which it returns memory to the system.
const HEADROOM: f64 = (32 << 20) as f64;

/// The bytes of a matrix of `T`.
pub fn bytes_of<T>(rows: usize, columns: usize) -> f64 {
    rows as f64 * columns as f64 * size_of::<T>() as f64
}

/// Whether the allocator would grant `bytes` now, and the system could back them.
pub fn fits(bytes: f64) -> bool {
    if bytes < SMALL {
        return true;
    }
    let wanted = bytes + HEADROOM;
    match system::available() {
        Some(available) if wanted > available as f64 => return false,
        // A probe would tell nothing more, and would look like real use to whoever counts allocations.
        Some(_) if system::never_refuses() => return true,
        _ => {}
    }
    let mut probe = Vec::<u8>::new();
    let is_granted = probe.try_reserve_exact(wanted as usize).is_ok();
    // The compiler may remove an allocation that is never used, and take it to succeed.
    std::hint::black_box(&mut probe);
    is_granted
}

/// Refuses `what` unless `bytes` more can be had.
pub fn require(what: &'static str, bytes: f64) -> Result<()> {
    if fits(bytes) {
        Ok(())
    } else {
        Err(Error::out_of_memory(what, bytes))
    }
}

/// [`try_map`] for tasks that each take up to `bytes_each` while they run: only as many as fit are under way at once.
///
/// The number of threads is no bound on that, because a thread that waits inside one task starts another.
pub fn try_map_within<I: Send, O: Send>(
    bytes_each: f64,
    items: impl IntoIterator<Item = I>,
    f: impl Fn(I) -> Result<O> + Sync,
) -> Result<Vec<O>> {
    let mut items = Vec::from_iter(items).into_iter();
    let mut at_once = items.len();
    while at_once > 1 && !fits(at_once as f64 * bytes_each) {
        at_once /= 2;
    }
    let mut results = Vec::with_capacity(items.len());
    while items.len() > 0 {
        results.extend(try_map(items.by_ref().take(at_once), &f)?);
    }
    Ok(results)
}

#[cfg(test)]
mod tests {
    use std::sync::Mutex;

    use super::*;

    #[test]
    fn a_refusal_has_the_amount() {
        assert_eq!(require("this", 5e6), Ok(()));
        let error = require("this", bytes_of::<f64>(1 << 30, 1 << 29)).unwrap_err();
        assert!(matches!(error, Error::OutOfMemory { bytes, .. } if bytes == 1 << 62));
        assert!(!fits(bytes_of::<f64>(usize::MAX, usize::MAX)));
    }

    #[test]
    fn tasks_that_do_not_fit_together_run_in_turn() {
        let started = Mutex::new(Vec::new());
        let results = try_map_within(f64::INFINITY, 0..50, |task| {
            started.lock().unwrap().push(task);
            Ok(task)
        });
        assert_eq!(results.unwrap(), Vec::from_iter(0..50));
        assert_eq!(started.into_inner().unwrap(), Vec::from_iter(0..50));
    }
}
