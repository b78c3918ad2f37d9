//! Shares work among threads.
//!
//! Threads are used only under the `threads` feature. Without it the same functions do all their
//! work on the calling thread, as they must on a target such as WebAssembly.

use itertools::Itertools;
use std::sync::atomic::{AtomicUsize, Ordering};
#[cfg(feature = "threads")]
use std::{panic, thread};

/// The stack of each thread: as much as the main thread has, for which the nesting limits are set.
#[cfg(feature = "threads")]
pub(crate) const STACK_BYTES: usize = 8 << 20;

/// How many threads can run at once.
#[cfg(feature = "threads")]
pub(crate) fn cores() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

/// How many threads can run at once.
#[cfg(not(feature = "threads"))]
pub(crate) fn cores() -> usize {
    1
}

/// Cuts the items into about equal chunks, at most `threads` of them, and does the work on each.
/// The results are in order, and the chunks are the same with or without the `threads` feature.
pub(crate) fn map_chunks<T: Sync, R: Send>(
    items: &[T],
    threads: usize,
    work: impl Fn(&[T]) -> R + Sync,
) -> Vec<R> {
    let chunk_length = items.len().div_ceil(threads.max(1)).max(1);
    let chunks: Vec<_> = items.chunks(chunk_length).collect();
    run_jobs(chunks.len(), |job| work(chunks[job]))
}

/// Does the work on items of uneven cost. Each core takes the next item as soon as it is free,
/// until none is left or `should_stop` says so. The results are those of the first items, in order.
pub(crate) fn map_each<T: Sync, R: Send>(
    items: &[T],
    should_stop: impl Fn() -> bool + Sync,
    work: impl Fn(&T) -> R + Sync,
) -> Vec<R> {
    let next_index = AtomicUsize::new(0);
    let workers = cores().min(items.len());

    let finished_by_worker = run_jobs(workers, |_| {
        let mut finished = Vec::new();
        while !should_stop() {
            let index = next_index.fetch_add(1, Ordering::Relaxed);
            let Some(item) = items.get(index) else {
                break;
            };
            finished.push(Finished {
                index,
                result: work(item),
            });
        }
        finished
    });

    // Each worker's own results are in order already.
    let in_order = finished_by_worker
        .into_iter()
        .kmerge_by(|a, b| a.index < b.index);
    in_order.map(|finished| finished.result).collect()
}

/// The result for the item at an index.
struct Finished<R> {
    index: usize,
    result: R,
}

/// Runs the jobs numbered from 0 to `count - 1` at once, and gives their results in order.
/// The calling thread runs the first, and any for which the system will not start a thread.
#[cfg(feature = "threads")]
fn run_jobs<R: Send>(count: usize, job: impl Fn(usize) -> R + Sync) -> Vec<R> {
    if count == 0 {
        return Vec::new();
    }

    let job = &job;
    thread::scope(|scope| {
        let mut spawned = Vec::new();
        for number in 1..count {
            let builder = thread::Builder::new().stack_size(STACK_BYTES);
            spawned.push(builder.spawn_scoped(scope, move || job(number)));
        }

        let mut results = vec![job(0)];
        for (number, thread) in (1..count).zip(spawned) {
            let result = match thread {
                Ok(thread) => thread
                    .join()
                    .unwrap_or_else(|cause| panic::resume_unwind(cause)),
                Err(_) => job(number),
            };
            results.push(result);
        }
        results
    })
}

/// Runs the jobs numbered from 0 to `count - 1` in turn, and gives their results in order.
#[cfg(not(feature = "threads"))]
fn run_jobs<R: Send>(count: usize, job: impl Fn(usize) -> R + Sync) -> Vec<R> {
    (0..count).map(job).collect()
}
