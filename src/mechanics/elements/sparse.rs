//! Sparse symmetric equations, by approximate minimum degree and LDLᵀ.

use super::basis::{Matrix, NODES};

/// For each of some places, the elements that touch it and with which of their own nodes.
struct Incidence {
    starts: Vec<usize>,
    touches: Vec<(u32, u32)>,
}

impl Incidence {
    /// A place of `count` or more is left out.
    fn new<const N: usize>(count: usize, elements: &[[usize; N]]) -> Self {
        let mut starts = vec![0; count + 2];
        elements
            .iter()
            .flatten()
            .filter(|&&place| place < count)
            .for_each(|place| starts[place + 2] += 1);
        (2..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
        let mut touches = vec![(0, 0); starts[count + 1]];
        for (element, places) in elements.iter().enumerate() {
            for (own, &place) in places
                .iter()
                .enumerate()
                .filter(|(_, place)| **place < count)
            {
                touches[starts[place + 1]] = (element as u32, own as u32);
                starts[place + 1] += 1;
            }
        }
        Self { starts, touches }
    }

    fn of(&self, place: usize) -> impl Iterator<Item = (usize, usize)> {
        self.touches[self.starts[place]..self.starts[place + 1]]
            .iter()
            .map(|&(element, own)| (element as usize, own as usize))
    }
}

/// The places that the elements touch, in a good order for elimination.
pub(super) fn elimination_order<const N: usize>(
    count: usize,
    elements: &[[usize; N]],
) -> Option<Vec<usize>> {
    let incidence = Incidence::new(count, elements);
    let (mut starts, mut rows, mut column) = (vec![0], Vec::new(), Vec::new());
    for place in 0..count {
        column.extend(
            incidence
                .of(place)
                .flat_map(|(element, _)| elements[element]),
        );
        column.sort_unstable();
        column.dedup();
        rows.append(&mut column);
        starts.push(rows.len());
    }
    let (order, ..) = amd::order(count, &starts, &rows, &amd::Control::default()).ok()?;
    Some(
        order
            .into_iter()
            .filter(|&place| starts[place] < starts[place + 1])
            .collect(),
    )
}

/// Solves in place. `unknowns` gives each element's, already in order of elimination; one past the end is held at zero.
pub(super) fn solve(
    unknowns: &[[usize; NODES]],
    stiffness: impl Fn(usize) -> Matrix,
    loads: &mut [f64],
) -> Option<()> {
    let count = loads.len();
    if count == 0 {
        return Some(());
    }
    let incidence = Incidence::new(count, unknowns);
    let capacity = 7 * NODES * unknowns.len();
    let (mut starts, mut rows, mut values) = (
        vec![0],
        Vec::with_capacity(capacity),
        Vec::with_capacity(capacity),
    );
    let matrices: Vec<_> = (0..unknowns.len()).map(stiffness).collect();
    let mut slots = vec![usize::MAX; count];
    for column in 0..count {
        let start = rows.len();
        for (element, own) in incidence.of(column) {
            for (&row, &value) in unknowns[element]
                .iter()
                .zip(&matrices[element][own])
                .filter(|(row, _)| **row <= column)
            {
                if (start..rows.len()).contains(&slots[row]) {
                    values[slots[row]] += value;
                } else {
                    slots[row] = rows.len();
                    rows.push(row);
                    values.push(value);
                }
            }
        }
        starts.push(rows.len());
    }
    drop(matrices);
    let (mut work, mut counts, mut tree) = (vec![0; 3 * count], vec![0; count], vec![None; count]);
    let size = ldl::etree(count, &starts, &rows, &mut work, &mut counts, &mut tree).ok()?;
    let (mut factor_starts, mut factor_rows, mut factor) =
        (vec![0; count + 1], vec![0; size], vec![0.0; size]);
    let [mut pivots, mut inverses, mut scratch] = [(); 3].map(|()| vec![0.0; count]);
    let mut marks = vec![ldl::Marker::Unused; count];
    let positive = ldl::factor(
        count,
        &starts,
        &rows,
        &values,
        &mut factor_starts,
        &mut factor_rows,
        &mut factor,
        &mut pivots,
        &mut inverses,
        &counts,
        &tree,
        &mut marks,
        &mut work,
        &mut scratch,
    );
    (positive == Ok(count)).then(|| {
        ldl::solve(
            count,
            &factor_starts,
            &factor_rows,
            &factor,
            &inverses,
            loads,
        )
    })
}
