//! Shows an analysis while it runs: its notices, and on a terminal a progress bar.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use coca_analysis::{Dialect, Engine, FrontEnd, Observer, Progress};
use indicatif::{ProgressBar, ProgressStyle};

use super::terminal::tell;

/// Work that ends sooner would only make the bar flicker.
const DELAY: Duration = Duration::from_millis(300);

struct StandardError {
    shows_steps: bool,
}

impl Observer for StandardError {
    fn progress(&self, steps: &'static str) -> Progress {
        if self.shows_steps {
            Box::new(progress(steps))
        } else {
            FrontEnd::PLAIN.observer.progress(steps)
        }
    }

    fn notice(&self, level: &str, text: &str) {
        tell(level, text);
    }
}

/// The program, as an analysis on this `engine` sees it.
pub fn front_end(dialect: &dyn Dialect, engine: Engine) -> FrontEnd<'_> {
    FrontEnd {
        dialect,
        observer: match engine {
            // Each pass has a bar of its own.
            Engine::Passes => &StandardError { shows_steps: false },
            _ => &StandardError { shows_steps: true },
        },
    }
}

/// A callback for the library. The bar appears only if the work is slow, and goes when it ends.
pub fn progress(steps: &'static str) -> impl Fn(usize, usize) -> ControlFlow<()> + Send + Sync {
    let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {msg}, {eta} left")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = ProgressBar::new(0).with_style(style).with_message(steps);
    let start = Instant::now();
    move |done, total| {
        if done == total {
            bar.finish_and_clear();
        } else if start.elapsed() > DELAY && !bar.is_finished() {
            bar.update(|state| {
                state.set_len(total as u64);
                state.set_pos(done as u64);
            });
        }
        ControlFlow::Continue(())
    }
}
