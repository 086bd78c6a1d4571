//! The number of threads.

use anyhow::{Context, Result};

/// The address space that a thread takes before it does anything: glibc's arena of 64 MiB, and a stack of 2 MiB.
const ADDRESSES_PER_THREAD: u64 = 66 << 20;

/// The threads may take one part in so many of a limited address space.
const PARTS: u64 = 8;

/// Starts the threads that were `asked` for, or one for each core, but no more than a limit on the address space leaves
/// room for. Results do not depend on their number.
pub fn start(asked: Option<u16>) -> Result<()> {
    let limits = std::fs::read_to_string("/proc/self/limits").unwrap_or_default();
    let most = most_threads(&limits).unwrap_or(usize::MAX);
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let threads = match asked {
        Some(asked) => most.min(asked.into()),
        None if most < cores => most,
        None => return Ok(()),
    };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
    let pool = if threads == 1 {
        pool.use_current_thread()
    } else {
        pool
    };
    pool.build_global()
        .with_context(|| format!("cannot start {threads} threads; lower --threads"))
}

/// From Linux's table of a process's limits.
fn most_threads(limits: &str) -> Option<usize> {
    let line = limits
        .lines()
        .find_map(|line| line.strip_prefix("Max address space"))?;
    let bytes: u64 = line.split_whitespace().next()?.parse().ok()?;
    usize::try_from((bytes / PARTS / ADDRESSES_PER_THREAD).max(1)).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_limit_bounds_the_threads() {
        let most = |limit| {
            most_threads(&format!(
                "Max open files 1024 4096\nMax address space {limit} unlimited bytes"
            ))
        };
        assert_eq!(
            ["100000000", "2147483648", "unlimited"].map(most),
            [Some(1), Some(3), None]
        );
    }
}
