//! Shares a slice among threads.

/// Applies a function to about equal runs of the items, one on each thread, and gives the results in order.
pub(crate) fn map_chunks<T: Sync, R: Send>(items: &[T], threads: usize, work: impl Fn(&[T]) -> R + Sync) -> Vec<R> {
    let mut chunks = items.chunks(items.len().div_ceil(threads.max(1)).max(1));
    let first = chunks.next();
    std::thread::scope(|scope| {
        let work = &work;
        let others: Vec<_> = chunks
            .map(|chunk| {
                (chunk, std::thread::Builder::new().stack_size(8 << 20).spawn_scoped(scope, move || work(chunk)))
            })
            .collect();
        let joined = others.into_iter().map(|(chunk, thread)| match thread {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => work(chunk),
        });
        first.map(work).into_iter().chain(joined).collect()
    })
}
