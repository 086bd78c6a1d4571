//! Runs the library on threads of its own, while the calling thread serves the interpreter.

use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use coca::{Error, Result};
use coca_analysis::{Observer, Progress, Refusal};
use coca_cv::Rows;
use rayon::{ThreadPool, ThreadPoolBuilder};

/// How often interrupts are checked and progress is shown.
const BEAT: Duration = Duration::from_millis(50);

/// More than this are never of use, and take long to start.
const MOST_THREADS: usize = 1024;

/// The name of the steps, how many are done, and how many there are.
pub type Steps = (&'static str, usize, usize);

/// The interpreter. It is only ever called on its own thread, and any error of its cancels the work.
pub trait Host {
    /// An exception, or an interrupt.
    type Error;

    /// Checks for an interrupt, and shows the progress if there is news of it.
    fn beat(&self, steps: Option<Steps>) -> Result<(), Self::Error>;

    /// Computes the sums of a pass over some `rows`. A host that holds no data elsewhere has none.
    fn compute(&self, _pass: &[u8], _rows: Rows) -> Result<Vec<u8>, Self::Error> {
        Ok(Vec::new())
    }
}

/// Why there is no result.
pub enum Failure<E> {
    /// The library refused.
    Refused(Refusal),
    /// The host raised an error.
    Host(E),
    /// The library has a fault.
    Panic,
}

/// The work's channel to the calling thread.
pub struct Channel {
    is_cancelled: Arc<AtomicBool>,
    steps: Arc<Mutex<Option<Steps>>>,
    messages: Sender<Message>,
}

enum Message {
    /// A pass for the host to compute, and where its sums go.
    Pass(Vec<u8>, Rows, Sender<Vec<u8>>),
    Done,
}

impl Observer for Channel {
    fn progress(&self, name: &'static str) -> Progress {
        let steps = self.steps.clone();
        let cancel_check = self.cancel_check();
        Box::new(move |done, total| {
            *steps.lock().unwrap_or_else(PoisonError::into_inner) = Some((name, done, total));
            cancel_check(done, total)
        })
    }

    fn cancellation(&self) -> Option<Progress> {
        Some(self.cancel_check())
    }
}

impl Channel {
    /// A callback that stops the work once it is cancelled.
    fn cancel_check(&self) -> Progress {
        let is_cancelled = self.is_cancelled.clone();
        Box::new(move |_, _| {
            if is_cancelled.load(Ordering::Relaxed) {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        })
    }

    /// Has the host compute a pass.
    pub fn compute(&self, pass: Vec<u8>, rows: Rows) -> Result<Vec<u8>> {
        let (reply, sums) = mpsc::channel();
        self.messages
            .send(Message::Pass(pass, rows, reply))
            .map_err(|_| Error::Cancelled)?;
        sums.recv().map_err(|_| Error::Cancelled)
    }

    /// Serves the work until it is done, or until the host fails. The `inbox` then closes, which ends any wait for it.
    fn serve<H: Host>(&self, host: &H, inbox: Receiver<Message>) -> Result<(), H::Error> {
        let news = || {
            self.steps
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .take()
        };
        loop {
            match inbox.recv_timeout(BEAT) {
                Ok(Message::Done) => return news().map_or(Ok(()), |steps| host.beat(Some(steps))),
                Ok(Message::Pass(pass, rows, reply)) => {
                    drop(reply.send(host.compute(&pass, rows)?))
                }
                Err(_) => {}
            }
            host.beat(news())?;
        }
    }
}

/// A pool that no other call is using, so that a call never waits for another's work.
pub struct Threads(Arc<ThreadPool>);

impl Threads {
    /// So many, or for 0 as many as rayon takes by default.
    ///
    /// A forked process has none of its parent's threads, so each process has its own pools. Call this only where no other
    /// thread can fork, as under the GIL, or the child might inherit a lock that is held.
    pub fn take(count: usize) -> Result<Self> {
        /// A process, and the count that it asked for.
        type Key = (u32, usize);
        static POOLS: Mutex<Vec<(Key, Arc<ThreadPool>)>> = Mutex::new(Vec::new());
        let wanted = (std::process::id(), count);
        let mut pools = POOLS.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, pool)) = pools
            .iter()
            .find(|(key, pool)| *key == wanted && Arc::strong_count(pool) == 1)
        {
            return Ok(Self(pool.clone()));
        }
        let pool = ThreadPoolBuilder::new()
            .num_threads(count.min(MOST_THREADS))
            .build();
        let pool =
            Arc::new(pool.map_err(|error| {
                Error::custom(format!("cannot start {count} threads: {error}"))
            })?);
        pools.push((wanted, pool.clone()));
        Ok(Self(pool))
    }

    /// The result of `work`, which has ended in any case when this returns.
    pub fn run<R: Send, H: Host>(
        &self,
        host: &H,
        work: impl FnOnce(&Channel) -> Result<R, Refusal> + Send,
    ) -> Result<R, Failure<H::Error>> {
        let (messages, inbox) = mpsc::channel();
        let channel = Channel {
            is_cancelled: Arc::default(),
            steps: Arc::default(),
            messages,
        };
        let mut outcome = None;
        let served = self.0.in_place_scope(|scope| {
            scope.spawn(|_| {
                outcome = catch_unwind(AssertUnwindSafe(|| work(&channel))).ok();
                let _ = channel.messages.send(Message::Done);
            });
            channel
                .serve(host, inbox)
                .inspect_err(|_| channel.is_cancelled.store(true, Ordering::Relaxed))
        });
        served.map_err(Failure::Host)?;
        outcome.ok_or(Failure::Panic)?.map_err(Failure::Refused)
    }
}
