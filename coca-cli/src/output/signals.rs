//! Holds back a request to stop, for a step that must not be left half done.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use signal_hook::consts::signal::*;
use signal_hook::{flag, low_level};

/// The signals with which a terminal, a user, a job scheduler, a timer or a limit on the time ends a program.
#[cfg(unix)]
const STOPPING: &[i32] = &[
    SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGALRM, SIGVTALRM, SIGPROF, SIGXCPU,
];
#[cfg(not(unix))]
const STOPPING: &[i32] = &[SIGINT, SIGTERM];

/// Runs `step`. A signal to stop that comes meanwhile ends the program after it.
pub fn uninterrupted<R>(step: impl FnOnce() -> R) -> io::Result<R> {
    let is_over = Arc::new(AtomicBool::new(false));
    let caught = Arc::new(AtomicUsize::new(0));
    let ignored = ignored_signals();
    for &signal in STOPPING {
        let is_ignored = ignored & (1 << (signal - 1)) != 0;
        if !is_ignored {
            flag::register_usize(signal, caught.clone(), signal as usize)?;
            flag::register_conditional_default(signal, is_over.clone())?;
        }
    }
    let result = step();
    is_over.store(true, Ordering::SeqCst);
    let signal = caught.load(Ordering::SeqCst);
    if signal != 0 {
        low_level::emulate_default_handler(signal as i32)?;
    }
    Ok(result)
}

/// A bit for each signal that must stay without effect, as a hang-up must under `nohup`. Only Linux lists them.
fn ignored_signals() -> u128 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    status
        .lines()
        .find_map(|line| line.strip_prefix("SigIgn:"))
        .and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok())
        .unwrap_or(0)
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use std::os::unix::process::ExitStatusExt;
    use std::process::Command;

    use super::*;

    /// Set in the copy of the test that sends itself this signal.
    const SIGNAL: &str = "COCA_TEST_SIGNAL";

    /// The signal that ended the copy, and the marks that it left. `setup` is run by a shell before it.
    fn run_copy(signal: i32, setup: &str) -> (Option<i32>, [bool; 2]) {
        let folder = tempfile::tempdir().unwrap();
        let output = Command::new("sh")
            .arg("-c")
            .arg(format!("ulimit -c 0; {setup} exec \"$0\" a_signal_waits"))
            .arg(std::env::current_exe().unwrap())
            .env(SIGNAL, signal.to_string())
            .current_dir(&folder)
            .output()
            .unwrap();
        let marks = ["step", "after"].map(|mark| folder.path().join(mark).exists());
        (output.status.signal(), marks)
    }

    #[test]
    fn a_signal_waits_for_the_step_and_an_ignored_one_stays_ignored() {
        if let Ok(signal) = std::env::var(SIGNAL) {
            let step = || {
                low_level::raise(signal.parse().unwrap()).unwrap();
                std::fs::write("step", "").unwrap();
            };
            uninterrupted(step).unwrap();
            return std::fs::write("after", "").unwrap();
        }
        for signal in [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGALRM, SIGXCPU] {
            // The tests may themselves run under nohup, or in the background.
            if ignored_signals() & (1 << (signal - 1)) == 0 {
                assert_eq!(run_copy(signal, ""), (Some(signal), [true, false]));
            }
        }
        assert_eq!(run_copy(SIGHUP, "trap '' HUP;"), (None, [true, true]));
    }
}
