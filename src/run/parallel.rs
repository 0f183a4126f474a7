//! Runs jobs on many threads, and returns the results in order with bounded memory.
//!
//! Workers take jobs from the source themselves, so one long job holds up nobody else. The calling thread
//! only puts results in order and hands them on.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::sync::{Condvar, Mutex, MutexGuard};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::output::without_signals;

/// The bytes of results that may wait for an earlier job before workers pause.
const WAITING_BUDGET: usize = 1 << 26;
const LONGEST_SPIN: Duration = Duration::from_millis(3);
const TICK: Duration = Duration::from_millis(200);

/// A job's result, whose memory counts toward the budget while it waits.
pub trait Outcome: Send {
    fn bytes(&self) -> usize;
}

/// Holds workers back while too many results wait, and stops them when the run is over.
#[derive(Default)]
struct Gate {
    waiting_bytes: Mutex<usize>,
    changed: Condvar,
    stopped: AtomicBool,
}

impl Gate {
    fn may_proceed(&self) -> bool {
        let is_stopped = || self.stopped.load(Ordering::Relaxed);
        let is_full = |bytes: &mut usize| *bytes > WAITING_BUDGET && !is_stopped();
        self.waiting_bytes.lock().is_ok_and(|bytes| self.changed.wait_while(bytes, is_full).is_ok())
            && !is_stopped()
    }

    fn set_waiting(&self, bytes: usize) {
        if let Ok(mut waiting) = self.waiting_bytes.lock() {
            *waiting = bytes;
        }
        self.changed.notify_all();
    }
}

/// Stops the workers when any thread leaves by an error or a panic, so that none waits for ever.
struct StopOnDrop<'a>(&'a Gate);

impl Drop for StopOnDrop<'_> {
    fn drop(&mut self) {
        self.0.stopped.store(true, Ordering::Relaxed);
        self.0.set_waiting(0);
    }
}

/// Starts a thread pool. Every pool must start here, so that no worker receives a signal that the main thread
/// has blocked.
pub fn start_pool(pool: ThreadPoolBuilder) -> Result<ThreadPool> {
    without_signals(|| pool.build()).context("cannot start the threads")
}

/// Runs `jobs` on workers made by `new_worker`, and gives each result to `consume` in order. With
/// `wants_ticks`, `consume` also gets `None` after each short wait, so that it can update a progress bar.
pub fn in_order<J, T: Outcome, W: FnMut(J) -> T>(
    threads: usize,
    wants_ticks: bool,
    jobs: impl Iterator<Item = J> + Send,
    new_worker: impl Fn() -> W + Sync,
    mut consume: impl FnMut(Option<T>) -> Result<()>,
) -> Result<()> {
    if threads == 1 && !wants_ticks {
        return jobs.map(new_worker()).try_for_each(|result| consume(Some(result)));
    }
    let pool = start_pool(ThreadPoolBuilder::new().num_threads(threads))?;
    let (jobs, gate) = (Mutex::new(jobs.fuse().enumerate()), Gate::default());
    // A slow reader of the output blocks `consume`, and through this channel the workers.
    let (sender, receiver) = sync_channel(4 * threads);
    pool.in_place_scope(|scope| {
        for sender in vec![sender; threads] {
            let (jobs, gate, new_worker) = (&jobs, &gate, &new_worker);
            scope.spawn(move |_| {
                let (_stop, mut work) = (StopOnDrop(gate), new_worker());
                while gate.may_proceed() {
                    let Some((index, job)) = lock_soon(jobs).and_then(|mut jobs| jobs.next()) else { break };
                    if sender.send((index, work(job))).is_err() {
                        break;
                    }
                }
            });
        }
        let _stop = StopOnDrop(&gate);
        reorder(receiver, &gate, consume)
    })
}

/// Spins briefly before it sleeps on the lock. A sleeping thread tends to wake on the core of the thread that
/// woke it, which leaves its own core idle. Returns `None` if a thread has panicked.
fn lock_soon<T>(mutex: &Mutex<T>) -> Option<MutexGuard<'_, T>> {
    let start = Instant::now();
    while start.elapsed() < LONGEST_SPIN {
        if let Ok(guard) = mutex.try_lock() {
            return Some(guard);
        }
        std::thread::yield_now();
    }
    mutex.lock().ok()
}

fn reorder<T: Outcome>(
    results: Receiver<(usize, T)>,
    gate: &Gate,
    mut consume: impl FnMut(Option<T>) -> Result<()>,
) -> Result<()> {
    let (mut waiting, mut bytes, mut next) = (BTreeMap::new(), 0, 0);
    loop {
        match results.recv_timeout(TICK) {
            Ok((index, result)) => {
                bytes += result.bytes();
                waiting.insert(index, result);
            }
            Err(RecvTimeoutError::Timeout) => consume(None)?,
            Err(RecvTimeoutError::Disconnected) => return Ok(()),
        }
        while let Some(result) = waiting.remove(&next) {
            (bytes, next) = (bytes - result.bytes(), next + 1);
            consume(Some(result))?;
        }
        gate.set_waiting(bytes);
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::AtomicUsize;

    use super::*;

    /// A job's number, taking an eighth of the budget.
    struct Bulky(usize);

    impl Outcome for Bulky {
        fn bytes(&self) -> usize {
            WAITING_BUDGET / 8
        }
    }

    #[test]
    fn others_work_past_a_long_job_but_not_without_limit() {
        let (done, mut seen) = (AtomicUsize::new(0), Vec::new());
        let work = |job: usize| {
            if job == 0 {
                while done.load(Ordering::SeqCst) < 8 {
                    std::thread::yield_now();
                }
                std::thread::sleep(Duration::from_millis(50));
                assert!(done.load(Ordering::SeqCst) < 30);
            }
            done.fetch_add(1, Ordering::SeqCst);
            Bulky(job)
        };
        let consume = |result: Option<Bulky>| {
            seen.extend(result.map(|result| result.0));
            Ok(())
        };
        in_order(3, false, 0..500, || work, consume).unwrap();
        assert_eq!(seen, Vec::from_iter(0..500));
    }

    #[test]
    fn an_error_stops_an_endless_source() {
        let outcome = in_order(2, false, 0.., || Bulky, |_| anyhow::bail!("full"));
        assert_eq!(outcome.unwrap_err().to_string(), "full");
    }
}
