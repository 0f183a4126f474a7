//! Carries any kind of task through the workers to the output.

use anyhow::Result;
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::Messages;
use super::parallel::{Outcome, in_order, start_pool};
use crate::output::{Destination, Part, Remarks};

/// The work in a full job: about a millisecond of the exact engine.
const JOB_WORK: u64 = 1 << 26;

/// The pairs, or other pieces of work, of a run. They may still be unread.
pub struct Tasks<'a, T> {
    pub items: Box<dyn Iterator<Item = Result<T>> + Send + 'a>,
    /// The number of tasks, if it is known in advance.
    pub total: Option<usize>,
    /// What the progress bar calls the tasks, such as "pairs".
    pub plural: &'static str,
    /// Estimates the work of one task, in cells of a dynamic-programming table.
    pub work: fn(&T) -> u64,
}

/// A function that does one task and adds its output to a [`Part`]. Each thread has its own.
pub type Worker<'a, T> = Box<dyn FnMut(T, &mut Part) -> Result<()> + 'a>;

/// The output of a job, up to its first error.
struct Done {
    part: Part,
    tasks: usize,
    outcome: Result<()>,
}

impl Outcome for Done {
    fn bytes(&self) -> usize {
        size_of::<Self>() + self.part.bytes()
    }
}

/// The threads of a run, and where it reports.
#[derive(Clone, Copy)]
pub struct Runner<'a> {
    pub messages: &'a Messages,
    pub threads: usize,
}

impl Runner<'_> {
    /// Threads for the parts of one large task.
    pub fn pool(&self) -> Result<ThreadPool> {
        start_pool(ThreadPoolBuilder::new().num_threads(self.threads))
    }

    /// Does the tasks and gives their parts to `consume` in order. The tasks before an error are all
    /// consumed, whatever the number of threads.
    pub fn run<'w, T: Send>(
        &self,
        tasks: Tasks<T>,
        new_worker: &(dyn Fn() -> Worker<'w, T> + Sync),
        consume: &mut dyn FnMut(Part) -> Result<()>,
    ) -> Result<Remarks> {
        let (total, plural) = (tasks.total, tasks.plural);
        let new_worker = || {
            let mut worker = new_worker();
            move |job: Vec<Result<T>>| {
                let (mut part, tasks) = (Part::default(), job.len());
                let outcome = job.into_iter().try_for_each(|task| worker(task?, &mut part));
                Done { part, tasks, outcome }
            }
        };
        let threads = self.threads.min(total.unwrap_or(usize::MAX)).max(1);
        let (mut remarks, mut finished) = (Remarks::default(), 0);
        in_order(threads, self.messages.is_watched(), jobs(tasks), new_worker, |done| {
            if let Some(Done { mut part, tasks, outcome }) = done {
                remarks.absorb(std::mem::take(&mut part.remarks));
                self.messages.without_bar(|| consume(part))?;
                outcome?;
                finished += tasks;
            }
            self.messages.progress(finished, total, plural);
            Ok(())
        })?;
        Ok(remarks)
    }

    /// Does the tasks and keeps all their output.
    pub fn collect<'w, T: Send>(
        &self,
        tasks: Tasks<T>,
        new_worker: &(dyn Fn() -> Worker<'w, T> + Sync),
    ) -> Result<Part> {
        let mut all = Part::default();
        let remarks = self.run(tasks, new_worker, &mut |part| {
            all.append(part);
            Ok(())
        })?;
        Ok(Part { remarks, ..all })
    }

    /// Writes each task's output as it is done.
    pub fn stream<'w, T: Send>(
        &self,
        tasks: Tasks<T>,
        new_worker: &(dyn Fn() -> Worker<'w, T> + Sync),
        header: Part,
        out: Destination,
    ) -> Result<()> {
        self.stream_inspecting(tasks, new_worker, header, out, &mut |_, _| {})
    }

    /// Streams the output, and shows each part to `inspect` before it is written. The progress bar is locked then, so
    /// `inspect` must leave its messages in the remarks.
    pub fn stream_inspecting<'w, T: Send>(
        &self,
        tasks: Tasks<T>,
        new_worker: &(dyn Fn() -> Worker<'w, T> + Sync),
        header: Part,
        mut out: Destination,
        inspect: &mut dyn FnMut(&Part, &mut Remarks),
    ) -> Result<()> {
        // The header waits for the first task, so that input that fails at once leaves no output.
        let (mut remarks, mut header) = (header.remarks, Some(header.text));
        let later = self.run(tasks, new_worker, &mut |part| match part.text.is_empty() {
            true => Ok(()),
            false => {
                inspect(&part, &mut remarks);
                out.write(&header.take().unwrap_or_default()).and_then(|()| out.write(&part.text))
            }
        })?;
        out.write(&header.unwrap_or_default())?;
        remarks.absorb(later);
        self.finish(out, remarks)
    }

    /// Finishes the output, and prints the run's closing notes and warnings.
    pub fn finish(&self, out: Destination, remarks: Remarks) -> Result<()> {
        out.finish()?;
        self.messages.conclude(remarks);
        Ok(())
    }
}

/// Groups tasks into jobs. The first are small, so that output starts at once and short runs use all threads.
fn jobs<T: Send>(mut tasks: Tasks<T>) -> impl Iterator<Item = Vec<Result<T>>> + Send {
    let (mut failed, mut work_so_far) = (false, 0_u64);
    std::iter::from_fn(move || {
        let (mut job, mut work) = (Vec::new(), 0);
        while !failed && work <= JOB_WORK.min(work_so_far / 16) {
            let Some(task) = tasks.items.next() else { break };
            failed = task.is_err();
            work += task.as_ref().map_or(0, tasks.work);
            job.push(task);
        }
        work_so_far = work_so_far.saturating_add(work);
        (!job.is_empty()).then_some(job)
    })
}
