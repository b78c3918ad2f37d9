//! Peaks along a segment, and what counts as zero.
