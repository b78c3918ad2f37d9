//! Shares a slice among threads.

use itertools::Itertools;
use std::sync::atomic::{AtomicUsize, Ordering};

/// As much as the main thread has, for which the limits on nesting are set.
pub(crate) const STACK_BYTES: usize = 8 << 20;

/// Applies a function to about equal runs of the items, one on each thread, and gives the results in order.
pub(crate) fn map_chunks<T: Sync, R: Send>(
    items: &[T],
    threads: usize,
    work: impl Fn(&[T]) -> R + Sync,
) -> Vec<R> {
    let mut chunks = items.chunks(items.len().div_ceil(threads.max(1)).max(1));
    let first = chunks.next();
    std::thread::scope(|scope| {
        let work = &work;
        let others: Vec<_> = chunks
            .map(|chunk| {
                (
                    chunk,
                    std::thread::Builder::new()
                        .stack_size(STACK_BYTES)
                        .spawn_scoped(scope, move || work(chunk)),
                )
            })
            .collect();
        let joined = others.into_iter().map(|(chunk, thread)| match thread {
            Ok(thread) => thread
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => work(chunk),
        });
        first.map(work).into_iter().chain(joined).collect()
    })
}

pub(crate) fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// Applies a function to items of uneven cost, which the cores take in turn until told to stop.
/// The results are those of the first items, in order.
pub(crate) fn map_each<T: Sync, R: Send>(
    items: &[T],
    stops: impl Fn() -> bool + Sync,
    work: impl Fn(&T) -> R + Sync,
) -> Vec<R> {
    let next = AtomicUsize::new(0);
    let take = || {
        let index = (!stops()).then(|| next.fetch_add(1, Ordering::Relaxed))?;
        Some((index, work(items.get(index)?)))
    };
    let workers = vec![(); cores().min(items.len())];
    let done = map_chunks(&workers, workers.len(), |_| {
        std::iter::from_fn(&take).collect::<Vec<_>>()
    });
    done.into_iter()
        .kmerge_by(|a, b| a.0 < b.0)
        .map(|(_, result)| result)
        .collect()
}
