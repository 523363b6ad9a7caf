//! log F over a grid, with the irrational band and any mismatch marked.

use std::collections::BTreeSet;
use std::f64::consts::LOG10_2;

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use rayon::prelude::*;

use super::table::Table;
use crate::error::Result;
use crate::sums::f::cell::smallness;
use crate::sums::poles;
use crate::syntax::indices::Indices;
use crate::table::plot::{self, Canvas, Drawn, LABEL_FONT, TITLE_FONT, VERMILION, index_label};
use crate::table::summary::Mismatch;

/// Bins along each axis. The file then stays under 400 kB.
const MAX_BINS: u64 = 60;

/// The entries of a bin that are tried for the band.
const PROBES: u64 = 64;

/// How far a rectangle reaches, in its own widths. It runs on under those drawn after it, because
/// the background shows between rectangles that only touch.
const REACH: f64 = 1.5;

/// A list in equal bins, by position, so that `1,10,100` is evenly spaced.
struct Axis<'a> {
    list: &'a Indices,
    bins: u64,
}

impl<'a> Axis<'a> {
    fn new(list: &'a Indices) -> Self {
        Self { list, bins: list.count().min(MAX_BINS) }
    }

    /// The entry at `step` of `steps` through the list.
    fn entry(&self, step: u64, steps: u64) -> u64 {
        let position = u128::from(step) * u128::from(self.list.count()) / u128::from(steps);
        self.list.iter_from(position as u64).next().unwrap_or(self.list.max())
    }

    fn middle(&self, bin: u64) -> u64 {
        self.entry(2 * bin + 1, 2 * self.bins)
    }

    fn bin_of(&self, entry: u64) -> Option<u64> {
        let middle = 2 * u128::from(self.list.position(entry)?) + 1;
        Some((middle * u128::from(self.bins) / u128::from(2 * self.list.count())) as u64)
    }

    /// The axis runs over positions counted from 1, where round ticks meet round entries.
    fn range(&self) -> std::ops::Range<f64> {
        0.5..self.list.count() as f64 + 0.5
    }

    fn coordinate(&self, bins: f64) -> f64 {
        0.5 + bins.min(self.bins as f64) * self.list.count() as f64 / self.bins as f64
    }

    fn label(&self, position: f64) -> String {
        let entry = self.list.iter_from((position as u64).saturating_sub(1)).next();
        match entry.filter(|_| position.fract() == 0.0).map(|entry| entry - self.origin()) {
            Some(entry) => index_label(entry as f64),
            None => String::new(),
        }
    }

    fn origin(&self) -> u64 {
        plot::origin(self.list.min(), self.list.max())
    }

    fn title(&self, name: &str) -> String {
        if self.origin() == 0 { name.into() } else { format!("{name} − {}", self.origin()) }
    }
}

type Bins = BTreeSet<(u64, u64)>;

pub fn svg(table: &Table, mismatches: &[Mismatch]) -> Result<String> {
    let (mu, nu) = (Axis::new(&table.mu), Axis::new(&table.nu));
    let log = |i: u64| {
        let (mu, nu) = (mu.middle(i / nu.bins), nu.middle(i % nu.bins));
        poles::enclose(mu, nu, smallness(mu, nu) + 64).log2() * LOG10_2
    };
    let logs: Vec<f64> = (0..mu.bins * nu.bins).into_par_iter().map(log).collect();
    let bins = |(m, n): (u64, u64)| mu.bin_of(m).zip(nu.bin_of(n));
    let probes = [&mu, &nu]
        .into_iter()
        .flat_map(|axis| (0..axis.bins * PROBES).map(|i| axis.entry(i, axis.bins * PROBES)));
    let band = probes
        .flat_map(|n| [(n, n), (n, n - 1), (n, n + 1), (n - 1, n), (n + 1, n)])
        .filter_map(bins)
        .collect();
    let faults = mismatches.iter().filter_map(|m| bins((m.mu, m.nu))).collect();
    plot::svg((720, 620), |canvas| draw(canvas, [&mu, &nu], &logs, &band, &faults))
}

fn draw(
    canvas: &Canvas<'_>,
    [mu, nu]: [&Axis<'_>; 2],
    logs: &[f64],
    band: &Bins,
    faults: &Bins,
) -> Drawn {
    let (low, high) =
        logs.iter().fold((f64::MAX, f64::MIN), |(low, high), &x| (low.min(x), high.max(x)));
    let (low, high) = if high - low < 0.01 { (low - 0.005, high + 0.005) } else { (low, high) };
    let colour = |log: f64| ViridisRGB::get_color_normalized(log, low, high).filled();
    let (legend, rest) = canvas.split_vertically(44);
    let (map, bar) = rest.split_horizontally(590);

    let mut chart = (ChartBuilder::on(&map).margin(10).x_label_area_size(56).y_label_area_size(80))
        .build_cartesian_2d(mu.range(), nu.range())?;
    (chart.configure_mesh().disable_mesh().label_style(LABEL_FONT).axis_desc_style(TITLE_FONT))
        .x_labels(mu.bins.min(7) as usize + 1)
        .y_labels(nu.bins.min(7) as usize + 1)
        .x_label_formatter(&|&position| mu.label(position))
        .y_label_formatter(&|&position| nu.label(position))
        .x_desc(mu.title("μ"))
        .y_desc(nu.title("ν"))
        .draw()?;
    let at = |(x, y): (u64, u64), offset: f64| {
        (mu.coordinate(x as f64 + offset), nu.coordinate(y as f64 + offset))
    };
    chart.draw_series((0..).zip(logs).map(|(i, &log)| {
        let bin = (i / nu.bins, i % nu.bins);
        Rectangle::new([at(bin, 0.0), at(bin, REACH)], colour(log))
    }))?;
    let radius = (140 / mu.bins.max(nu.bins)).clamp(2, 5) as i32;
    for style in [WHITE.filled(), BLACK.stroke_width(1)] {
        chart.draw_series(band.iter().map(|&bin| Circle::new(at(bin, 0.5), radius, style)))?;
    }
    for style in [WHITE.stroke_width(5), VERMILION.stroke_width(3)] {
        chart.draw_series(faults.iter().map(|&bin| Cross::new(at(bin, 0.5), 5, style)))?;
    }

    let mut scale =
        (ChartBuilder::on(&bar).margin(10).margin_bottom(66).right_y_label_area_size(90))
            .build_cartesian_2d(0.0..1.0, low..high)?;
    let decimals = (10.0 / (high - low)).log10().ceil().max(0.0) as usize;
    (scale.configure_mesh().disable_mesh().label_style(LABEL_FONT).axis_desc_style(TITLE_FONT))
        .y_labels(8)
        .set_tick_mark_size(LabelAreaPosition::Right, 5)
        .y_label_formatter(&|log| format!("{log:.decimals$}").replace('-', "−"))
        .y_desc("log₁₀ F(μ,ν)")
        .draw()?;
    let level = |step: f64| low + (high - low) * step.min(100.0) / 100.0;
    scale.draw_series((0..100).map(f64::from).map(|step| {
        Rectangle::new([(0.0, level(step)), (1.0, level(step + REACH))], colour(level(step)))
    }))?;

    let font = TextStyle::from(LABEL_FONT).pos(Pos::new(HPos::Left, VPos::Center));
    legend.draw(&Circle::new((96, 30), 4, BLACK.stroke_width(1)))?;
    legend.draw_text("irrational: |μ − ν| ≤ 1", &font, (108, 30))?;
    if !faults.is_empty() {
        legend.draw(&Cross::new((330, 30), 5, VERMILION.stroke_width(3)))?;
        legend.draw_text("mismatch", &font, (344, 30))?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cells_overlap_and_the_scale_s_labels_stand_clear_of_its_ticks() {
        let table = Table::new("1..9".parse().unwrap(), "1..9".parse().unwrap()).unwrap();
        let svg = svg(&table, &[]).unwrap();
        let number = |tag: &str, before: &str| -> i32 {
            tag.split_once(before).unwrap().1.split(['"', ',']).next().unwrap().parse().unwrap()
        };
        // The background comes first, and the cells go up each column.
        let cells: Vec<&str> = svg.lines().filter(|tag| tag.starts_with("<rect")).skip(1).collect();
        let [x, y, width, height] =
            [" x=\"", " y=\"", "width=\"", "height=\""].map(|name| move |tag| number(tag, name));
        assert!(x(cells[0]) + width(cells[0]) > x(cells[9]));
        assert!(y(cells[1]) + height(cells[1]) > y(cells[0]));
        let lines: Vec<&str> = svg.lines().collect();
        let label = lines.iter().position(|line| line.starts_with('−')).unwrap();
        let tick_end = number(lines[label + 2].rsplit_once("points").unwrap().1, " ");
        assert!(x(lines[label - 1]) >= tick_end + 4);
    }

    #[test]
    fn a_mismatch_is_marked_and_a_huge_grid_stays_small() {
        let table = Table::new("1..1e18".parse().unwrap(), "1..1e17:3".parse().unwrap()).unwrap();
        let fault = Mismatch {
            mu: 5,
            nu: 7,
            reason: String::new(),
            series: Default::default(),
            closed_form: Default::default(),
        };
        for faults in [vec![], vec![fault]] {
            let svg = svg(&table, &faults).unwrap();
            assert_eq!(svg.matches("#D55E00").count() > 2, !faults.is_empty());
            assert!(svg.len() < 400_000);
        }
    }
}
