//! Sparse symmetric positive definite equations: ordered by approximate minimum degree, and solved
//! directly by LDLᵀ factorisation.

use super::basis::{Matrix, NODES};

/// Stands for the equation of a node that is held at zero, and so has none.
pub(super) const HELD: usize = usize::MAX;

/// Orders some unknowns so that eliminating them fills in few entries, by approximate minimum
/// degree (Amestoy, Davis and Duff).
///
/// Each element lists the unknowns that it couples. One that is in no element is left out.
pub(super) fn elimination_order<const N: usize>(
    count: usize,
    elements: &[[usize; N]],
) -> Option<Vec<usize>> {
    let incidence = Incidence::new(count, elements);

    // The pattern of the matrix, in compressed columns.
    let mut starts = vec![0];
    let mut rows = Vec::new();
    let mut column = Vec::new();
    for unknown in 0..count {
        for entry in incidence.of(unknown) {
            column.extend(elements[entry.element as usize]);
        }
        column.sort_unstable();
        column.dedup();
        rows.append(&mut column);
        starts.push(rows.len());
    }

    let (mut order, ..) = amd::order(count, &starts, &rows, &amd::Control::default()).ok()?;
    order.retain(|&unknown| starts[unknown] < starts[unknown + 1]);
    Some(order)
}

/// Assembles the elements' stiffness matrices, and solves for the values that balance the loads.
///
/// `equations` gives the equation of each node of each element, or [`HELD`]. They are eliminated in
/// order, with no pivoting. Gives nothing if the matrix is not positive definite.
pub(super) fn solve(
    equations: &[[usize; NODES]],
    stiffness: impl Fn(usize) -> Matrix,
    loads: Vec<f64>,
) -> Option<Vec<f64>> {
    if loads.is_empty() {
        return Some(loads);
    }

    let matrix = assemble(loads.len(), equations, stiffness);
    let factors = Factors::of(&matrix)?;
    Some(factors.solve(loads))
}

/// A square matrix in compressed sparse columns.
struct SparseMatrix {
    /// Where each column starts in `rows` and `values`, and lastly where they end.
    starts: Vec<usize>,
    rows: Vec<usize>,
    values: Vec<f64>,
}

impl SparseMatrix {
    fn size(&self) -> usize {
        self.starts.len() - 1
    }
}

/// Sums the elements' matrices into the upper triangle of the whole, a column at a time.
fn assemble(
    count: usize,
    equations: &[[usize; NODES]],
    stiffness: impl Fn(usize) -> Matrix,
) -> SparseMatrix {
    /// About how many entries an element adds, allowing for those that it shares.
    const ENTRIES_PER_ELEMENT: usize = 7 * NODES;

    let incidence = Incidence::new(count, equations);
    let matrices: Vec<_> = (0..equations.len()).map(stiffness).collect();

    let capacity = ENTRIES_PER_ELEMENT * equations.len();
    let mut starts = vec![0];
    let mut rows = Vec::with_capacity(capacity);
    let mut values = Vec::with_capacity(capacity);

    // Where each row was last stored. A slot before this column's start is stale, so the slots need
    // no clearing between columns.
    let mut slots = vec![usize::MAX; count];
    for column in 0..count {
        let start = rows.len();
        for entry in incidence.of(column) {
            let element = entry.element as usize;
            let terms = &matrices[element][entry.position as usize];
            for (&row, &term) in equations[element].iter().zip(terms) {
                // This passes over the lower triangle, and the held nodes too.
                if row > column {
                    continue;
                }

                if (start..rows.len()).contains(&slots[row]) {
                    values[slots[row]] += term;
                } else {
                    slots[row] = rows.len();
                    rows.push(row);
                    values.push(term);
                }
            }
        }
        starts.push(rows.len());
    }

    SparseMatrix {
        starts,
        rows,
        values,
    }
}

/// A matrix as LDLᵀ.
struct Factors {
    /// L, without its unit diagonal.
    lower: SparseMatrix,
    /// One over each entry of D.
    inverse_pivots: Vec<f64>,
}

impl Factors {
    /// Factorises a matrix from its upper triangle. Gives nothing unless every pivot is positive.
    fn of(matrix: &SparseMatrix) -> Option<Self> {
        let size = matrix.size();

        // The elimination tree tells how many entries each column of L will have.
        let mut index_scratch = vec![0; 3 * size];
        let mut column_counts = vec![0; size];
        let mut tree = vec![None; size];
        let entry_count = ldl::etree(
            size,
            &matrix.starts,
            &matrix.rows,
            &mut index_scratch,
            &mut column_counts,
            &mut tree,
        )
        .ok()?;

        let mut lower = SparseMatrix {
            starts: vec![0; size + 1],
            rows: vec![0; entry_count],
            values: vec![0.0; entry_count],
        };
        let mut pivots = vec![0.0; size];
        let mut inverse_pivots = vec![0.0; size];
        let mut markers = vec![ldl::Marker::Unused; size];
        let mut value_scratch = vec![0.0; size];
        let positive_pivots = ldl::factor(
            size,
            &matrix.starts,
            &matrix.rows,
            &matrix.values,
            &mut lower.starts,
            &mut lower.rows,
            &mut lower.values,
            &mut pivots,
            &mut inverse_pivots,
            &column_counts,
            &tree,
            &mut markers,
            &mut index_scratch,
            &mut value_scratch,
        );
        if positive_pivots != Ok(size) {
            return None;
        }

        Some(Self {
            lower,
            inverse_pivots,
        })
    }

    /// Turns loads into the solution, by forward and back substitution.
    fn solve(&self, mut loads: Vec<f64>) -> Vec<f64> {
        ldl::solve(
            self.lower.size(),
            &self.lower.starts,
            &self.lower.rows,
            &self.lower.values,
            &self.inverse_pivots,
            &mut loads,
        );
        loads
    }
}

/// For each unknown, the elements that list it.
struct Incidence {
    /// Where each unknown's entries start, and lastly where they end.
    starts: Vec<usize>,
    entries: Vec<Entry>,
}

/// One mention of an unknown. The fields are narrow, to keep the table in the processor's cache.
#[derive(Clone, Copy, Default)]
struct Entry {
    element: u32,
    /// The unknown's place in that element's list.
    position: u32,
}

impl Incidence {
    /// Inverts the elements' lists by a counting sort, leaving out whatever is [`HELD`].
    fn new<const N: usize>(count: usize, elements: &[[usize; N]]) -> Self {
        let mut starts = vec![0; count + 1];
        for &unknown in elements.as_flattened() {
            if unknown != HELD {
                starts[unknown + 1] += 1;
            }
        }
        for unknown in 0..count {
            starts[unknown + 1] += starts[unknown];
        }

        let mut entries = vec![Entry::default(); starts[count]];
        let mut next_slots = starts.clone();
        for (element, unknowns) in elements.iter().enumerate() {
            for (position, &unknown) in unknowns.iter().enumerate() {
                if unknown != HELD {
                    entries[next_slots[unknown]] = Entry {
                        element: element as u32,
                        position: position as u32,
                    };
                    next_slots[unknown] += 1;
                }
            }
        }
        Self { starts, entries }
    }

    fn of(&self, unknown: usize) -> &[Entry] {
        &self.entries[self.starts[unknown]..self.starts[unknown + 1]]
    }
}
