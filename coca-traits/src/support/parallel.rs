//! Parallel maps on the caller's rayon pool, or plain loops without the `rayon` feature.
//!
//! Work is always cut by its size and never by the thread count, and results are combined in order,
//! so every answer is the same on any number of threads.

use std::ops::Range;
use std::sync::OnceLock;

use crate::Result;

/// Applies `f` to each item, and keeps the order.
pub fn map<I: Send, O: Send>(
    items: impl IntoIterator<Item = I>,
    f: impl Fn(I) -> O + Sync,
) -> Vec<O> {
    let mut slots: Vec<_> = items.into_iter().map(|item| (Some(item), None)).collect();
    let mut tasks: Vec<_> = slots
        .iter_mut()
        .map(|(item, out)| || *out = item.take().map(&f))
        .collect();
    run(&mut tasks
        .iter_mut()
        .map(|task| task as Task<'_>)
        .collect::<Vec<_>>());
    drop(tasks);
    slots.into_iter().filter_map(|(_, out)| out).collect()
}

type Task<'a> = &'a mut (dyn FnMut() + Send);

/// Not generic, so that rayon's machinery is compiled once.
fn run(tasks: &mut [Task<'_>]) {
    #[cfg(feature = "rayon")]
    if tasks.len() > 1 {
        use rayon::prelude::*;
        return tasks.par_iter_mut().with_max_len(1).for_each(|task| task());
    }
    tasks.iter_mut().for_each(|task| task());
}

/// [`map`] for work that can fail. The first error in order is returned.
pub fn try_map<I: Send, O: Send>(
    items: impl IntoIterator<Item = I>,
    f: impl Fn(I) -> Result<O> + Sync,
) -> Result<Vec<O>> {
    map(items, f).into_iter().collect()
}

/// `whole` cut into consecutive ranges of `step` indices, the last perhaps shorter.
pub fn ranges(whole: Range<usize>, step: usize) -> impl Iterator<Item = Range<usize>> + Clone {
    let (end, step) = (whole.end, step.max(1));
    whole
        .step_by(step)
        .map(move |start| start..end.min(start + step))
}

/// Applies `f` to `0..length` in ranges of `step` indices.
pub fn map_range<O: Send>(
    length: usize,
    step: usize,
    f: impl Fn(Range<usize>) -> O + Sync,
) -> Vec<O> {
    map(ranges(0..length, step), f)
}

/// The value of `cell`, computed if need be.
///
/// Unlike `get_or_init`, it computes outside the lock: a thread that waits for rayon inside the lock
/// can pick up a task that asks for the same cell, and would wait for itself.
pub fn lazily<V>(cell: &OnceLock<V>, compute: impl FnOnce() -> V) -> &V {
    cell.get().unwrap_or_else(|| {
        let value = compute();
        cell.get_or_init(|| value)
    })
}
