//! Thresholds that change the time taken and never the answer. Tests lower them so that small inputs reach every path.

use fearless_simd::Level;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    /// The instruction set, if not the best that the processor has.
    pub level: Option<Level>,
    /// Work between progress reports.
    pub report_interval: u64,
    /// Larger inputs are dealt into buckets before they are sorted.
    pub sort_directly: usize,
    /// With `max_layers`, larger inputs lose their interior before they are sorted.
    pub keep_interior: usize,
    /// The samples that find the interior take one point in this many, if not as many as the layers call for.
    pub sample_stride: Option<usize>,
    /// Up to this many points are peeled by plain scans, if they fit.
    pub scan_only: usize,
    /// A band gets a thinner one only if it holds more points than this...
    pub band_points: usize,
    /// ...and more than this many layers' worth.
    pub band_layers: usize,
    /// With more live points than this, even the sieve's first band leaves out the interior.
    pub first_band_points: usize,
    /// The sieve turns from `f32` to exact arithmetic after this many layers, whatever its doubts.
    pub exact_at: usize,
    /// The sieve hands over after this many layers, whatever its budget says.
    pub hand_over_at: usize,
    /// A hull tree's leaves span `2^leaf_bits` points, at most 64.
    pub leaf_bits: u32,
    /// A hull tree gives up once its cursors have taken more than this many steps for each point and each repair.
    pub cursor_patience: i64,
    /// Its patience before the first repair, if not that much for each point.
    pub patience_at_first: Option<i64>,
    /// A chain tree's leaves span `2^chain_leaf_bits` points, at most 64.
    pub chain_leaf_bits: u32,
    /// Paring keeps the exact area of a pocket with more edges than this. Each takes about a kilobyte.
    pub long_pocket: usize,
    /// A changing set keeps a ring in blocks if it has room for more vertices than this.
    pub plain_ring: u16,
    /// Its updates may cost this many times their usual budget before it peels afresh. Tests mostly want updates, on
    /// sets so small that a fresh peel would be quicker.
    pub update_budget_factor: usize,
    /// Enclosing has no budget for up to this many points...
    pub least_of_any_share: usize,
    /// ...or for up to this many, if it may leave out no more than a twentieth of this number.
    pub least_of_most: usize,
    /// Its budget otherwise, in cells of its tables. This, and the next, do change an answer that is not proved least.
    pub search_budget: u64,
    /// Beyond the budget, it starts from the least hull of this many points.
    pub sample_size: usize,
}

impl Tuning {
    /// The best values found with `make bench`.
    pub const MEASURED: Self = Self {
        level: None,
        report_interval: 1 << 24,
        sort_directly: 1 << 14,
        keep_interior: 1 << 11,
        sample_stride: None,
        scan_only: usize::MAX,
        band_points: 512,
        band_layers: 36,
        first_band_points: 1 << 15,
        exact_at: usize::MAX,
        hand_over_at: usize::MAX,
        leaf_bits: 6,
        cursor_patience: 4,
        patience_at_first: None,
        chain_leaf_bits: 5,
        long_pocket: 64,
        plain_ring: 2048,
        update_budget_factor: 1,
        least_of_any_share: 500,
        least_of_most: 3000,
        search_budget: 5 << 30,
        sample_size: 256,
    };

    /// Low thresholds, varied by the `bits` of a test's seed. Nothing else decodes those.
    #[cfg(any(test, fuzzing))]
    pub fn lowered(bits: u64) -> Self {
        let field = |shift: u32, width: u32| (bits >> shift & ((1 << width) - 1)) as usize;
        Self {
            level: None,
            report_interval: 1 << 12,
            sort_directly: field(0, 2) * 16,
            keep_interior: field(2, 2) * 8,
            sample_stride: Some(2 + field(62, 2)),
            scan_only: 0,
            band_points: 2 + field(4, 4),
            band_layers: field(8, 2),
            first_band_points: field(22, 2) * 24,
            exact_at: if field(24, 1) == 1 { field(25, 2) } else { usize::MAX },
            hand_over_at: if field(10, 1) == 1 { field(11, 5) } else { usize::MAX },
            leaf_bits: field(16, 3).min(6) as u32,
            cursor_patience: field(19, 1) as i64 * 4,
            patience_at_first: (field(20, 1) == 1).then(|| field(48, 7) as i64 - 1),
            chain_leaf_bits: field(16, 3).min(6) as u32,
            long_pocket: field(32, 2),
            plain_ring: field(32, 5) as u16,
            update_budget_factor: 1 << (4 * field(37, 2)),
            least_of_any_share: if field(40, 1) == 1 { 0 } else { usize::MAX },
            least_of_most: 0,
            search_budget: 1 << (8 + field(41, 4)),
            sample_size: 4 + field(45, 3),
        }
    }
}
