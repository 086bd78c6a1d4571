//! A progress bar, on a terminal only.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

/// Work that ends sooner would only make the bar flicker.
const DELAY: Duration = Duration::from_millis(300);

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
