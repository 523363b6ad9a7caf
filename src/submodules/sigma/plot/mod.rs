//! Σⱼ against j, with its descents, rises, enclosures and asymptote.

mod legend;
mod scale;

use std::collections::BTreeMap;

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use self::legend::{Legend, LegendKey};
use self::scale::{LINEAR_RATIO, Scale};
use crate::error::Result;
use crate::proof::options::Options;
use crate::submodules::sigma::table::Tread;
use crate::submodules::sigma::{Invariants, Step};
use crate::syntax::indices::Indices;
use crate::table::plot::{
    self, BLUE, Canvas, Drawn, LABEL_FONT, PALE_BLUE, TITLE_FONT, VERMILION, index_label,
};

/// Bins along j. Each keeps two treads, so the file stays under 100 kB.
const BINS: f64 = 300.0;

/// The pixels above the chart, for the two lines of the legend.
const HEADROOM: u32 = 58;

/// The pixels of a digit in a rise's label.
const DIGIT_WIDTH: i32 = 9;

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

impl Bin {
    /// Its ends, each once.
    fn treads(&self) -> &[Tread] {
        &self.ends[..1 + usize::from(self.ends[0].first != self.ends[1].first)]
    }
}

impl Staircase {
    pub fn new(j: &Indices) -> Self {
        let (first, last) = (j.min(), j.max());
        let logarithmic = last as f64 > LINEAR_RATIO * first.max(1) as f64;
        Self { first, last, logarithmic, bins: BTreeMap::new() }
    }

    fn origin(&self) -> u64 {
        plot::origin(self.first, self.last)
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
            if tread.step == step && tread.last <= self.last {
                mark.get_or_insert(tread);
            }
        }
    }

    /// `subject` is the generators, as the legend shows them.
    pub fn svg(&self, subject: &str, invariants: &Invariants) -> Result<String> {
        let limit = invariants
            .class
            .binomial()
            .map(|exponents| exponents.limit(Options::digits(17)))
            .transpose()?;
        let limit = limit.map(|limit| limit.to_rational().to_f64());
        plot::svg((720, 520), |canvas| self.draw(canvas, subject, limit))
    }

    /// `limit` is C, if Σⱼ is known to approach C/j.
    fn draw(&self, canvas: &Canvas<'_>, subject: &str, limit: Option<f64>) -> Drawn {
        let treads: Vec<Tread> = self.bins.values().flat_map(|bin| bin.ends).collect();
        let scale = Scale::fitting(&treads, self.logarithmic);
        let (y, Scale { logarithmic, bottom, top }) = (|log10| scale.y(log10), scale);
        let (start, end) = (self.x(self.first), self.x(self.last));
        let pad = if self.logarithmic { 0.0 } else { 0.5 } + 0.01 * (end - start);

        // The legend has its own strip, where it can cover nothing.
        let (strip, area) = canvas.split_vertically(HEADROOM);
        let title = format!("Σⱼ of [{}]", console::truncate_str(subject, SUBJECT_WIDTH, "…"));
        let mut legend = Legend::new(&strip, &title)?;
        let mut chart = (ChartBuilder::on(&area)
            .margin(14)
            .margin_top(24)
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
        // A bar is at most 0.6 of the way to the next j, so that each stands apart.
        let half =
            if self.logarithmic { pad / 4.0 } else { 0.3f64.max((end - start) / BINS / 2.0) };
        let (mut bars, mut arrows) = (Vec::new(), Vec::new());
        for tread in self.bins.values().flat_map(Bin::treads) {
            let Some([lower, upper]) = tread.enclosed.map(|known| known.log10.map(y)) else {
                continue;
            };
            let (left, right) = (self.x(tread.first) - half, self.x(tread.last) + half);
            let [from, to] = [lower, upper].map(|end| scale.within(end));
            // A thinner bar would hide behind the line, if there is a line.
            if upper - lower > (top - bottom) / 200.0 || tread.log10.is_nan() {
                bars.push([(left, from), (right, to)]);
                let open =
                    [(lower, from, 1), (upper, to, -1)].into_iter().filter(|(a, b, _)| a != b);
                arrows.extend(open.map(|(_, y, sign)| (((left + right) / 2.0, y), sign)));
            }
        }
        for style in [PALE_BLUE.filled(), PALE_BLUE.stroke_width(1)] {
            chart.draw_series(bars.iter().map(|&corners| Rectangle::new(corners, style)))?;
        }
        chart.draw_series(arrows.iter().map(|&(at, sign)| {
            EmptyElement::at(at) + Polygon::new([(-5, 0), (5, 0), (0, 8 * sign)], BLUE.filled())
        }))?;

        // A rise may be too small to see, so a line through the whole chart marks it.
        let rises: Vec<Tread> = self.bins.values().filter_map(|bin| bin.marks[1]).collect();
        let mut free = i32::MIN;
        for tread in &rises {
            let x = self.x(tread.last);
            chart.draw_series([PathElement::new([(x, bottom), (x, top)], VERMILION.mix(0.5))])?;
            let (label, (across, down)) =
                ((tread.last - self.origin()).to_string(), chart.backend_coord(&(x, top)));
            let reach = DIGIT_WIDTH * (label.len() as i32 + 1) / 2;
            if across - reach >= free {
                let font = TextStyle::from(LABEL_FONT).color(&VERMILION);
                let font = font.pos(Pos::new(HPos::Center, VPos::Bottom));
                canvas.draw_text(&label, &font, (across, down - 2))?;
                free = across + reach;
            }
        }

        let lines = treads.split(|tread| tread.log10.is_nan()).filter(|known| !known.is_empty());
        chart.draw_series(lines.map(stairs))?;
        let descents: Vec<Tread> = (self.bins.values().filter_map(|bin| bin.marks[0]))
            .filter(|tread| !tread.log10.is_nan())
            .collect();
        let radius = if descents.len() > 60 { 2 } else { 3 };
        let place = |tread: &Tread| {
            let log10 = tread.enclosed.filter(|_| tread.log10.is_nan()).map(|known| known.log10[1]);
            (self.x(tread.last), scale.within(y(log10.unwrap_or(tread.log10))))
        };
        chart.draw_series(descents.iter().map(|t| Circle::new(place(t), radius, BLUE.filled())))?;
        let mark = |tread| TriangleMarker::new(place(tread), 2 * radius + 2, VERMILION.filled());
        chart.draw_series(rises.iter().map(mark))?;
        for (count, key, label) in [
            (descents.len(), LegendKey::Descent, "descent"),
            (rises.len(), LegendKey::Rise, "proven rise"),
            (bars.len(), LegendKey::Enclosure, "enclosure"),
            (arrows.len(), LegendKey::Arrow, "goes on past the axis"),
        ] {
            if count > 0 {
                legend.add(key, label)?;
            }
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
            chart.draw_series(LineSeries::new(curve, BLACK.stroke_width(1)))?;
            legend.add(LegendKey::Asymptote, &format!("asymptote {shown}/j"))?;
        }
        Ok(())
    }
}
