//! Remembers the shapes that have been solved, since a search asks for the same one many times.

use super::region::{Body, Loops, Region, Role};
use super::{Solved, adapt};
use rustc_hash::FxHashMap;
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};

/// Shapes that agree to this part of their size are the same shape. It is a power of two, so that
/// counting in grains is exact.
const GRAIN: f64 = 1.0 / (1u64 << 42) as f64;
/// The cache is emptied once it holds more elements and borders than this.
const CAPACITY: usize = 200_000;

static CACHE: LazyLock<Mutex<Cache>> = LazyLock::new(Mutex::default);

#[derive(Default)]
struct Cache {
    /// A shape that could not be solved is remembered too.
    solutions: FxHashMap<ShapeKey, Option<Arc<Solved>>>,
    /// The count of elements and borders held.
    size: usize,
}

#[derive(PartialEq, Eq, Hash)]
struct ShapeKey {
    body: Body,
    curves: Vec<CurveKey>,
}

/// A curve's start and sweep, in grains. Its end is the start of another curve.
#[derive(PartialEq, Eq, Hash)]
struct CurveKey {
    x: i64,
    y: i64,
    sweep: i64,
    role: Role,
}

impl ShapeKey {
    fn new(body: Body, loops: &Loops) -> Self {
        let grains = |value: f64| (value / GRAIN) as i64;
        let curves = loops.iter().flatten().map(|&(curve, role)| CurveKey {
            x: grains(curve.start.x),
            y: grains(curve.start.y),
            sweep: grains(curve.sweep),
            role,
        });
        Self {
            body,
            curves: curves.collect(),
        }
    }
}

pub(super) fn round_to_grain(value: f64) -> f64 {
    (value / GRAIN).round() * GRAIN
}

/// Solves a region, or recalls its solution. `loops` are the rounded loops that it was made from.
pub(super) fn solve_once(loops: &Loops, region: &Region) -> Option<Arc<Solved>> {
    let key = ShapeKey::new(region.body, loops);
    if let Some(known) = lock().solutions.get(&key) {
        return known.clone();
    }

    // The lock is not held here, so other threads can solve other shapes meanwhile.
    let solved = adapt::solve(region).map(Arc::new);
    let element_count = solved.as_deref().map_or(0, Solved::element_count);

    let mut cache = lock();
    if cache.size > CAPACITY {
        *cache = Cache::default();
    }
    cache.size += region.borders.len() + element_count;
    cache.solutions.insert(key, solved.clone());
    solved
}

fn lock() -> MutexGuard<'static, Cache> {
    CACHE.lock().unwrap_or_else(PoisonError::into_inner)
}
