//! The mode of some counts.

use std::collections::BTreeMap;

/// The commonest value, or 0 if there is none. Of equally common ones it is the last, since titles come before a table.
pub fn commonest(values: impl Iterator<Item = usize>) -> usize {
    #[derive(Default)]
    struct Seen {
        times: usize,
        last_at: usize,
    }
    let mut seen = BTreeMap::<usize, Seen>::new();
    for (position, value) in values.enumerate() {
        let entry = seen.entry(value).or_default();
        entry.times += 1;
        entry.last_at = position;
    }
    seen.into_iter()
        .max_by_key(|(_, seen)| (seen.times, seen.last_at))
        .map_or(0, |(value, _)| value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tie_goes_to_the_last() {
        assert_eq!(commonest([5, 5, 3].into_iter()), 5);
        assert_eq!(commonest([5, 3, 5, 3].into_iter()), 3);
    }
}
