//! The vertical axis of a staircase. It makes room for the values and for their enclosures.

use crate::submodules::sigma::table::Tread;

/// An axis whose ends differ by more than this factor is logarithmic.
pub const LINEAR_RATIO: f64 = 1000.0;

/// A bound of more than this many times the largest value would flatten the values, and gets no room.
const REACH: f64 = 4.0;

/// The share of the axis that is kept free at each end. An arrowhead fits in it.
const MARGIN: f64 = 0.04;

#[derive(Clone, Copy)]
pub struct Scale {
    pub logarithmic: bool,
    pub bottom: f64,
    pub top: f64,
}

impl Scale {
    /// It is logarithmic if the values ask for that, or if that is `preferred` and no value is 0.
    pub fn fitting(treads: &[Tread], preferred: bool) -> Self {
        let values = || treads.iter().map(|tread| tread.log10).filter(|log| log.is_finite());
        let bounds = || treads.iter().filter_map(|tread| tread.enclosed).flat_map(|e| e.log10);
        let ceiling = values().reduce(f64::max).map_or(f64::MAX, |high| high + REACH.log10());
        let (low, high) = span(values());
        let with_zero = treads.iter().any(|tread| tread.log10 == f64::NEG_INFINITY);
        let logarithmic =
            !with_zero && (preferred || high - low > LINEAR_RATIO.log10() || low < -3.0);
        let bounds = bounds().filter(|log| log.is_finite() && (logarithmic || *log <= ceiling));
        let (low, high) = span(values().chain(bounds));
        let (low, high) = if logarithmic { (low, high) } else { (0.0, 10f64.powf(high)) };
        let margin = 2.0 * MARGIN * if logarithmic { (high - low).max(0.1) } else { high };
        // A bar that ends on the axis would look cut off.
        let lifted = logarithmic || treads.iter().any(|tread| tread.enclosed.is_some());
        Self { logarithmic, bottom: if lifted { low - margin } else { low }, top: high + margin }
    }

    pub fn y(&self, log10: f64) -> f64 {
        if self.logarithmic { log10 } else { 10f64.powf(log10) }
    }

    /// The nearest height that leaves room for an arrowhead.
    pub fn within(&self, y: f64) -> f64 {
        let margin = MARGIN * (self.top - self.bottom);
        let floor = if self.bottom == 0.0 { 0.0 } else { self.bottom + margin };
        y.clamp(floor, self.top - margin)
    }
}

/// The least and the greatest, or zeros if there are none.
fn span(logs: impl Iterator<Item = f64>) -> (f64, f64) {
    logs.map(|log| (log, log)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or_default()
}
