//! Errors that come from the caller's own code.

use std::error::Error;
use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

type Source = Box<dyn Error + Send + Sync>;

/// An error of your own, as [`Error::custom`](crate::Error::custom) wraps it. Two are equal if their messages are.
#[derive(Clone)]
pub struct CustomError(
    // It is only ever read, so a panic cannot leave it half changed.
    Arc<AssertUnwindSafe<Source>>,
);

impl CustomError {
    pub(super) fn new(source: Source) -> Self {
        Self(Arc::new(AssertUnwindSafe(source)))
    }

    /// The error that was wrapped, if it has this type.
    pub fn downcast_ref<E: Error + 'static>(&self) -> Option<&E> {
        self.0.downcast_ref()
    }
}

impl PartialEq for CustomError {
    fn eq(&self, other: &Self) -> bool {
        self.to_string() == other.to_string()
    }
}

impl fmt::Debug for CustomError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&**self.0, f)
    }
}

impl fmt::Display for CustomError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&**self.0, f)
    }
}

impl Error for CustomError {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        self.0.source()
    }
}
