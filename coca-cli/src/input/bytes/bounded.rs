//! A reader with a limit.

use std::io::{self, Read};

/// A reader that fails once it has given more than `limit` bytes.
pub struct Bounded<R> {
    inner: R,
    limit: u64,
    given: u64,
}

impl<R> Bounded<R> {
    pub fn new(inner: R, limit: u64) -> Self {
        Self { inner, limit, given: 0 }
    }
}

impl<R: Read> Read for Bounded<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        self.given += count as u64;
        if self.given > self.limit {
            return Err(io::Error::other(format!(
                "it unpacks to more than the limit of {} MiB for a file of its size",
                self.limit >> 20
            )));
        }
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
