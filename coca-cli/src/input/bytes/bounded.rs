//! A reader with a limit.

use std::io::{self, Read};

use crate::input::room::Gauge;

/// A reader that fails once it has given more than `limit` bytes, or when memory is running out.
pub struct Bounded<R> {
    inner: R,
    limit: u64,
    given: u64,
    gauge: Gauge,
}

impl<R> Bounded<R> {
    pub fn new(inner: R, limit: u64) -> Self {
        Self {
            inner,
            limit,
            given: 0,
            gauge: Gauge::default(),
        }
    }
}

impl<R: Read> Read for Bounded<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        self.given += count as u64;
        if self.given > self.limit {
            let limit = self.limit >> 30;
            return Err(io::Error::other(format!(
                "it unpacks to more than the limit of {limit} GiB"
            )));
        }
        self.gauge.check(self.given).map_err(io::Error::other)?;
        Ok(count)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_limit_itself_is_allowed() {
        let read = |limit| Bounded::new(&b"four"[..], limit).read_to_end(&mut Vec::new());
        assert!(read(4).is_ok());
        assert!(read(3).is_err());
    }
}
