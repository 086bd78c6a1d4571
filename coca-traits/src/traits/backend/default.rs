//! The backend of an estimator that is given none.

use std::sync::Arc;

use super::Backend;
use crate::Scalar;

/// faer if it is compiled in, else nalgebra, else nothing.
pub fn default_backend<T: Scalar>() -> Option<Arc<dyn Backend<T>>> {
    let compiled: [Arc<dyn Backend<T>>; _] = [
        #[cfg(feature = "faer")]
        Arc::new(super::Faer),
        #[cfg(feature = "nalgebra")]
        Arc::new(super::Nalgebra),
    ];
    compiled.into_iter().next()
}
