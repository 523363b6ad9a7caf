//! Σⱼ against j, with its descents and its asymptote.

use std::collections::BTreeMap;

use plotters::prelude::*;

use super::{BLUE, Canvas, Drawn, LABEL_FONT, TITLE_FONT, VERMILION, index_label};
use crate::error::Result;
use crate::invariants::Step;
use crate::invariants::sequence::Tread;
use crate::polynomial::sparse;
use crate::{Indices, Invariants, Options, Polynomial};

const PALE_BLUE: RGBColor = RGBColor(0xa6, 0xd4, 0xee);

/// Bins along j. Each keeps two treads, so the file stays under 100 kB.
const BINS: f64 = 300.0;

/// An axis whose ends differ by more than this factor is logarithmic.
const LINEAR_RATIO: f64 = 1000.0;

/// The characters of a polynomial that fit the legend.
const SUBJECT_WIDTH: usize = 48;

/// Collects a table's rows.
pub struct Staircase {
    first: u64,
    last: u64,
    logarithmic: bool,
    bins: BTreeMap<u32, Bin>,
}

struct Bin {
    ends: [Tread; 2],
    /// A step down, and a step up.
    marks: [Option<Tread>; 2],
}

impl Staircase {
    pub fn new(j: &Indices) -> Self {
        let (first, last) = (j.min(), j.max());
        let logarithmic = last as f64 > LINEAR_RATIO * first.max(1) as f64;
        Self { first, last, logarithmic, bins: BTreeMap::new() }
    }

    fn origin(&self) -> u64 {
        super::origin(self.first, self.last)
    }

    fn x(&self, j: u64) -> f64 {
        let j = j.clamp(self.first, self.last);
        if self.logarithmic { (j.max(1) as f64).log10() } else { (j - self.origin()) as f64 }
    }

    pub fn add(&mut self, tread: Tread) {
        if self.logarithmic && tread.last == 0 {
            return;
        }
        let (start, end) = (self.x(self.first), self.x(self.last));
        let key = (BINS * (self.x(tread.first) - start) / (end - start)) as u32;
        let bin = self.bins.entry(key).or_insert(Bin { ends: [tread; 2], marks: [None; 2] });
        if tread.first < bin.ends[0].first {
            bin.ends[0] = tread;
        }
        if tread.first > bin.ends[1].first {
            bin.ends[1] = tread;
        }
        for (mark, step) in bin.marks.iter_mut().zip([Step::Down, Step::Up]) {
            if tread.step == step && tread.last <= self.last && !tread.log10.is_nan() {
                mark.get_or_insert(tread);
            }
        }
    }

    pub fn svg(&self, p: &Polynomial, invariants: &Invariants) -> Result<String> {
        let limit = invariants
            .binomial()
            .map(|exponents| exponents.limit(Options::digits(17)))
            .transpose()?;
        let (subject, limit) =
            (sparse::pretty(&p.to_string()), limit.map(|limit| limit.to_rational().to_f64()));
        super::svg((720, 460), |canvas| self.draw(canvas, &subject, limit))
    }

    /// `limit` is C, if Σⱼ is known to approach C/j.
    fn draw(&self, canvas: &Canvas<'_>, subject: &str, limit: Option<f64>) -> Drawn {
        let treads: Vec<Tread> = self.bins.values().flat_map(|bin| bin.ends).collect();
        let logs = || treads.iter().map(|tread| tread.log10).filter(|log| log.is_finite());
        let (low, high) =
            (logs().reduce(f64::min).unwrap_or(0.0), logs().reduce(f64::max).unwrap_or(0.0));
        let with_zero = treads.iter().any(|tread| tread.log10 == f64::NEG_INFINITY);
        let logarithmic =
            !with_zero && (self.logarithmic || high - low > LINEAR_RATIO.log10() || low < -3.0);
        let y = |log10: f64| if logarithmic { log10 } else { 10f64.powf(log10) };
        let margin = 0.05 * (high - low).max(0.1);
        let (bottom, top) =
            if logarithmic { (low - margin, high + margin) } else { (0.0, 1.06 * y(high)) };
        // An enclosure that reaches past the top says nothing that the picture could show.
        let bar = |tread: &Tread| {
            let [lower, upper] = tread.enclosed?.log10.map(y);
            (upper <= top || !tread.log10.is_nan()).then_some([lower.max(bottom), upper.min(top)])
        };
        let mut known = treads.iter().filter(|tread| !tread.log10.is_nan() || bar(tread).is_some());
        let start = self.x(known.clone().next().map_or(self.first, |tread| tread.first));
        let end = self.x(known.next_back().map_or(self.last, |tread| tread.last));
        let pad = if self.logarithmic { 0.0 } else { 0.5 } + 0.01 * (end - start);

        let mut chart = (ChartBuilder::on(canvas)
            .margin(14)
            .margin_right(30)
            .x_label_area_size(52)
            .y_label_area_size(76))
        .build_cartesian_2d(start - pad..end + pad, bottom..top)?;
        let label = |&x: &f64| match self.logarithmic {
            true => format!("{x:.1}"),
            false if x.fract() == 0.0 && x >= 0.0 => index_label(x.abs()),
            false => String::new(),
        };
        (chart.configure_mesh().label_style(LABEL_FONT).axis_desc_style(TITLE_FONT))
            .max_light_lines(0)
            .bold_line_style(BLACK.mix(0.08))
            .x_labels(9)
            .x_label_formatter(&label)
            .x_desc(match self.origin() {
                0 if self.logarithmic => "log₁₀ j".into(),
                0 => "j".into(),
                origin => format!("j − {origin}"),
            })
            .y_desc(if logarithmic { "log₁₀ Σⱼ" } else { "Σⱼ" })
            .draw()?;

        // Each tread reaches half-way to its neighbours, so that every j stands on its own value.
        let stairs = |known: &[Tread]| {
            let between = |a: &Tread, b: &Tread| (self.x(a.last) + self.x(b.first)) / 2.0;
            let mut steps = Vec::new();
            for (i, tread) in known.iter().enumerate() {
                let (from, to) = (self.x(tread.first) - pad, self.x(tread.last) + pad);
                let left = i.checked_sub(1).map_or(from, |before| between(&known[before], tread));
                let right = known.get(i + 1).map_or(to, |next| between(tread, next));
                steps.extend([(left, y(tread.log10)), (right, y(tread.log10))]);
            }
            PathElement::new(steps, BLUE.stroke_width(2))
        };
        let bars = treads.iter().filter_map(|tread| {
            let [lower, upper] =
                bar(tread).filter(|[lower, upper]| upper - lower > (top - bottom) / 200.0)?;
            let corners =
                [(self.x(tread.first) - pad / 2.0, lower), (self.x(tread.last) + pad / 2.0, upper)];
            Some(Rectangle::new(corners, PALE_BLUE.filled()))
        });
        if bars.clone().next().is_some() {
            (chart.draw_series(bars)?.label("enclosure")).legend(|(x, y)| {
                Rectangle::new([(x + 6, y - 6), (x + 14, y + 6)], PALE_BLUE.filled())
            });
        }
        let key = |style: ShapeStyle| {
            move |(x, y): (i32, i32)| PathElement::new([(x, y), (x + 20, y)], style)
        };
        let lines = treads.split(|tread| tread.log10.is_nan()).filter(|known| !known.is_empty());
        (chart.draw_series(lines.map(stairs))?)
            .label(format!("Σⱼ of [{}]", console::truncate_str(subject, SUBJECT_WIDTH, "…")))
            .legend(key(BLUE.stroke_width(2)));
        let descents = self.bins.values().filter_map(|bin| bin.marks[0]);
        let radius = if descents.clone().count() > 60 { 2 } else { 3 };
        let dot = |tread: Tread| {
            Circle::new((self.x(tread.last), y(tread.log10)), radius, VERMILION.filled())
        };
        (chart.draw_series(descents.map(dot))?)
            .label("descent")
            .legend(|(x, y)| Circle::new((x + 10, y), 3, VERMILION.filled()));
        let rises: Vec<Tread> = self.bins.values().filter_map(|bin| bin.marks[1]).collect();
        if !rises.is_empty() {
            let mark = |tread: &Tread| {
                TriangleMarker::new(
                    (self.x(tread.last), y(tread.log10)),
                    radius + 2,
                    BLACK.filled(),
                )
            };
            (chart.draw_series(rises.iter().map(mark))?)
                .label("rise")
                .legend(|(x, y)| TriangleMarker::new((x + 10, y), 5, BLACK.filled()));
        }
        if let Some(limit) = limit {
            // Few points, closer where it bends: plotters rounds each to a whole pixel.
            let point = |i: u32| {
                let x = start + (end - start) * (f64::from(i) / 60.0).powi(2);
                let log_j = if self.logarithmic { x } else { (x + self.origin() as f64).log10() };
                (x, y(limit.log10() - log_j))
            };
            let curve: Vec<_> =
                (0..=60).map(point).filter(|(_, y)| (bottom..=top).contains(y)).collect();
            let shown = if limit < 1e4 { format!("{limit:.4}") } else { format!("{limit:.3e}") };
            (chart.draw_series(LineSeries::new(curve, BLACK.stroke_width(1)))?)
                .label(format!("asymptote {shown}/j"))
                .legend(key(BLACK.stroke_width(1)));
        }
        (chart.configure_series_labels().position(SeriesLabelPosition::UpperRight))
            .label_font(LABEL_FONT)
            .background_style(WHITE.mix(0.9))
            .draw()
    }
}
