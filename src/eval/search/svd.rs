//! The singular value decomposition of a small matrix, and least squares by means of it.
//!
//! The method is one-sided Jacobi (Hestenes): plane rotations of pairs of columns, repeated until
//! all the columns are orthogonal. Their lengths are then the singular values, each right to a few
//! roundings of the largest. A sweep visits every pair, so it suits a matrix of which one dimension
//! is a dozen or so.

use itertools::Itertools;

/// Convergence is quadratic, and takes about ten sweeps.
const MOST_SWEEPS: usize = 60;
/// Two columns are orthogonal when the cosine of their angle is below this.
const ORTHOGONAL_COSINE: f64 = 8.0 * f64::EPSILON;

/// A matrix as the sum of `value * left * rightᵀ` over as many terms as its smaller dimension.
pub(super) struct Svd {
    /// In no particular order.
    terms: Vec<Term>,
    column_count: usize,
}

/// A singular value and its two vectors, which are of unit length unless the value is zero.
struct Term {
    value: f64,
    /// One entry for each row.
    left: Vec<f64>,
    /// One entry for each column.
    right: Vec<f64>,
}

impl Svd {
    /// Decomposes a matrix given as columns of equal length. Gives nothing if it has no columns, if
    /// an entry is not finite, or if the rotations do not converge.
    pub fn of_columns(columns: Vec<Vec<f64>>) -> Option<Self> {
        let column_count = columns.len();
        let row_count = columns.first()?.len();
        if !columns.iter().flatten().all(|entry| entry.is_finite()) {
            return None;
        }

        let terms = if row_count >= column_count {
            decompose_tall(columns)?
        } else {
            // The transpose has the same terms, with their vectors exchanged.
            let rows = (0..row_count)
                .map(|row| columns.iter().map(|column| column[row]).collect())
                .collect();
            let mut terms = decompose_tall(rows)?;
            for term in &mut terms {
                std::mem::swap(&mut term.left, &mut term.right);
            }
            terms
        };
        Some(Self {
            terms,
            column_count,
        })
    }

    /// Whether every singular value is above `cutoff` times the largest.
    pub fn has_full_rank(&self, cutoff: f64) -> bool {
        let threshold = cutoff * self.largest_value();
        self.terms.iter().all(|term| term.value > threshold)
    }

    /// The shortest `x` among those that bring `A x` nearest to `target`. A singular value of at
    /// most `cutoff` times the largest counts as zero.
    pub fn least_squares(&self, target: &[f64], cutoff: f64) -> Vec<f64> {
        let threshold = cutoff * self.largest_value();
        let mut solution = vec![0.0; self.column_count];
        for term in self.terms.iter().filter(|term| term.value > threshold) {
            let weight = dot(&term.left, target) / term.value;
            for (entry, direction) in solution.iter_mut().zip(&term.right) {
                *entry += weight * direction;
            }
        }
        solution
    }

    fn largest_value(&self) -> f64 {
        self.terms.iter().map(|term| term.value).fold(0.0, f64::max)
    }
}

/// The terms of a matrix with at least as many rows as columns.
fn decompose_tall(mut columns: Vec<Vec<f64>>) -> Option<Vec<Term>> {
    // With the largest entry scaled to one, no square overflows and none that matters underflows.
    let sizes = columns.iter().flatten().map(|entry| entry.abs());
    let scale = sizes.fold(f64::MIN_POSITIVE, f64::max);
    for entry in columns.iter_mut().flatten() {
        *entry /= scale;
    }

    let right_vectors = orthogonalise(&mut columns)?;

    let mut terms = Vec::with_capacity(columns.len());
    for (mut left, right) in columns.into_iter().zip(right_vectors) {
        let length = dot(&left, &left).sqrt();
        if length > 0.0 {
            for entry in &mut left {
                *entry /= length;
            }
        }
        terms.push(Term {
            value: length * scale,
            left,
            right,
        });
    }
    Some(terms)
}

/// Rotates pairs of columns until all are orthogonal. Gives the columns of the product of the
/// rotations, which are the right singular vectors.
fn orthogonalise(columns: &mut [Vec<f64>]) -> Option<Vec<Vec<f64>>> {
    let count = columns.len();
    let mut product = vec![vec![0.0; count]; count];
    for (index, column) in product.iter_mut().enumerate() {
        column[index] = 1.0;
    }

    for _ in 0..MOST_SWEEPS {
        let mut has_rotated = false;
        for [first, second] in (0..count).array_combinations() {
            if let Some(rotation) = Rotation::to_orthogonalise(&columns[first], &columns[second]) {
                rotation.apply(columns, first, second);
                rotation.apply(&mut product, first, second);
                has_rotated = true;
            }
        }
        if !has_rotated {
            return Some(product);
        }
    }
    None
}

/// A rotation in the plane of two columns.
struct Rotation {
    cos: f64,
    sin: f64,
}

impl Rotation {
    /// The smallest rotation that makes two columns of the scaled matrix orthogonal, if they need
    /// one.
    fn to_orthogonalise(first: &[f64], second: &[f64]) -> Option<Self> {
        let first_squared = dot(first, first);
        let second_squared = dot(second, second);
        let overlap = dot(first, second);

        // A column that is only rounding error has no direction, and would never settle.
        let is_negligible = first_squared.min(second_squared) < f64::EPSILON * f64::EPSILON;
        let is_orthogonal =
            overlap.abs() <= ORTHOGONAL_COSINE * (first_squared * second_squared).sqrt();
        if is_negligible || is_orthogonal {
            return None;
        }

        // The tangent is the smaller root of t² + 2 t cot 2θ = 1, written without cancellation.
        let cot_double_angle = (second_squared - first_squared) / (2.0 * overlap);
        let tan =
            cot_double_angle.signum() / (cot_double_angle.abs() + cot_double_angle.hypot(1.0));
        let cos = 1.0 / tan.hypot(1.0);
        Some(Self {
            cos,
            sin: cos * tan,
        })
    }

    /// Rotates two columns, of which `first` is the earlier.
    fn apply(&self, columns: &mut [Vec<f64>], first: usize, second: usize) {
        let (earlier, from_second) = columns.split_at_mut(second);
        for (a, b) in earlier[first].iter_mut().zip(&mut from_second[0]) {
            (*a, *b) = (self.cos * *a - self.sin * *b, self.sin * *a + self.cos * *b);
        }
    }
}

pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

#[cfg(test)]
mod tests {
    use super::{Svd, dot};

    const CUTOFF: f64 = 1e-9;

    fn of_rows<const COLUMNS: usize>(rows: &[[f64; COLUMNS]]) -> Svd {
        let columns = (0..COLUMNS).map(|column| rows.iter().map(|row| row[column]).collect());
        Svd::of_columns(columns.collect()).unwrap()
    }

    fn falling_values(svd: &Svd) -> Vec<f64> {
        let mut values: Vec<f64> = svd.terms.iter().map(|term| term.value).collect();
        values.sort_by(|a, b| b.total_cmp(a));
        values
    }

    #[track_caller]
    fn assert_near(actual: &[f64], expected: &[f64]) {
        assert_eq!(actual.len(), expected.len());
        for (a, b) in actual.iter().zip(expected) {
            assert!((a - b).abs() < 1e-12, "{actual:?} is not {expected:?}");
        }
    }

    #[test]
    fn solves_a_square_system_at_any_scale() {
        for scale in [1e-200, 1.0, 1e200] {
            let svd = of_rows(&[[3.0 * scale, 0.0], [4.0 * scale, 5.0 * scale]]);

            // The eigenvalues of AᵀA are 45 and 5.
            let values: Vec<f64> = falling_values(&svd).iter().map(|v| v / scale).collect();
            assert_near(&values, &[45f64.sqrt(), 5f64.sqrt()]);
            let solution = svd.least_squares(&[3.0 * scale, -6.0 * scale], CUTOFF);
            assert_near(&solution, &[1.0, -2.0]);
        }
    }

    #[test]
    fn fits_a_line_to_too_many_points() {
        // The normal equations give 3.5 + 1.4 x through (1, 6), (2, 5), (3, 7) and (4, 10).
        let svd = of_rows(&[[1.0, 1.0], [1.0, 2.0], [1.0, 3.0], [1.0, 4.0]]);
        assert!(svd.has_full_rank(CUTOFF));
        assert_near(
            &svd.least_squares(&[6.0, 5.0, 7.0, 10.0], CUTOFF),
            &[3.5, 1.4],
        );
    }

    #[test]
    fn a_wide_matrix_has_a_value_for_each_row_and_the_shortest_solution() {
        let svd = of_rows(&[[3.0, 2.0, 2.0], [2.0, 3.0, -2.0]]);
        assert_near(&falling_values(&svd), &[5.0, 3.0]);
        assert!(svd.has_full_rank(CUTOFF));

        // The shortest solution is a combination of the rows: here, the first.
        assert_near(&svd.least_squares(&[17.0, 8.0], CUTOFF), &[3.0, 2.0, 2.0]);
    }

    #[test]
    fn a_rank_deficient_matrix_gives_the_shortest_solution() {
        // It is (1, 2, 2)ᵀ (3, 4), so its pseudoinverse is its transpose over 15².
        let svd = of_rows(&[[3.0, 4.0], [6.0, 8.0], [6.0, 8.0]]);
        assert_near(&falling_values(&svd), &[15.0, 0.0]);
        assert!(!svd.has_full_rank(CUTOFF));
        assert_near(&svd.least_squares(&[225.0, 0.0, 0.0], CUTOFF), &[3.0, 4.0]);
    }

    #[test]
    fn values_below_the_cutoff_count_as_zero() {
        let svd = of_rows(&[[2.0, 0.0], [0.0, 1e-10]]);
        assert_near(&svd.least_squares(&[2.0, 1e-10], 1e-9), &[1.0, 0.0]);
        assert_near(&svd.least_squares(&[2.0, 1e-10], 1e-11), &[1.0, 1.0]);

        let zero = of_rows(&[[0.0, 0.0], [0.0, 0.0]]);
        assert!(!zero.has_full_rank(CUTOFF));
        assert_near(&zero.least_squares(&[1.0, 1.0], CUTOFF), &[0.0, 0.0]);
    }

    #[test]
    fn refuses_entries_that_are_not_finite() {
        for entry in [f64::NAN, f64::INFINITY] {
            assert!(Svd::of_columns(vec![vec![1.0, entry]]).is_none());
        }
    }

    #[test]
    fn the_residual_is_orthogonal_to_the_columns_of_any_matrix() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            // Small whole numbers make zero and dependent columns common.
            let (row_count, column_count) = (random.usize(1..=16), random.usize(1..=12));
            let mut vector = || {
                (0..row_count)
                    .map(|_| f64::from(random.i8(-1..=1)))
                    .collect()
            };
            let columns: Vec<Vec<f64>> = (0..column_count).map(|_| vector()).collect();
            let mut residual: Vec<f64> = vector();

            let svd = Svd::of_columns(columns.clone()).unwrap();
            let solution = svd.least_squares(&residual, CUTOFF);
            for (column, weight) in columns.iter().zip(solution) {
                for (remainder, entry) in residual.iter_mut().zip(column) {
                    *remainder -= weight * entry;
                }
            }

            assert_eq!(svd.terms.len(), row_count.min(column_count));
            for column in &columns {
                assert!(dot(column, &residual).abs() < 1e-10, "{columns:?}");
            }
        }
    }
}
