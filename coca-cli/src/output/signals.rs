//! Holds back a request to stop, for a step that must not be left half done.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

/// Runs `step`. A SIGINT or SIGTERM that comes meanwhile ends the program after it.
pub fn uninterrupted<R>(step: impl FnOnce() -> R) -> io::Result<R> {
    let is_over = Arc::new(AtomicBool::new(false));
    let caught = Arc::new(AtomicUsize::new(0));
    for signal in [SIGINT, SIGTERM] {
        flag::register_usize(signal, caught.clone(), signal as usize)?;
        flag::register_conditional_default(signal, is_over.clone())?;
    }
    let result = step();
    is_over.store(true, Ordering::SeqCst);
    let signal = caught.load(Ordering::SeqCst);
    if signal != 0 {
        low_level::emulate_default_handler(signal as i32)?;
    }
    Ok(result)
}
