//! The eigenvalues of the core operator, each as a stem from the axis.

use plotters::prelude::*;

use super::Spectrum;
use crate::error::Result;
use crate::table::plot::{
    self, BLUE, Canvas, Drawn, LABEL_FONT, TITLE_FONT, VERMILION, index_label,
};

/// The characters of the generators that fit the title.
const SUBJECT_WIDTH: usize = 40;

/// Past this many eigenvalues the heads would touch, so they are smaller.
const CROWDED: usize = 60;

impl Spectrum {
    /// `subject` is the generators, as the title shows them.
    pub(crate) fn svg(&self, subject: &str) -> Result<String> {
        plot::svg((720, 480), |canvas| self.draw(canvas, subject))
    }

    fn draw(&self, canvas: &Canvas<'_>, subject: &str) -> Drawn {
        let known = (1..).zip(&self.eigenvalues).filter(|(_, x)| x.value.is_some());
        let points: Vec<(f64, f64)> =
            known.map(|(n, x)| (f64::from(n), x.enclosure.lower().to_f64())).collect();
        let title = format!(
            "The core operator of [{}]",
            console::truncate_str(subject, SUBJECT_WIDTH, "…")
        );
        let (count, bottom) =
            (self.eigenvalues.len(), points.iter().map(|point| point.1).fold(0.0, f64::min));
        let (pad, last) = (0.5 + 0.01 * count as f64, count as f64);
        let mut chart = (ChartBuilder::on(canvas).caption(title, TITLE_FONT))
            .margin(14)
            .margin_right(30)
            .x_label_area_size(52)
            .y_label_area_size(76)
            .build_cartesian_2d(1.0 - pad..last + pad, bottom - 0.08..1.08)?;
        let label =
            |&n: &f64| if n.fract() == 0.0 && n >= 1.0 { index_label(n) } else { String::new() };
        (chart.configure_mesh().label_style(LABEL_FONT).axis_desc_style(TITLE_FONT))
            .max_light_lines(0)
            .bold_line_style(BLACK.mix(0.08))
            .x_labels(count.min(10) + 1)
            .x_label_formatter(&label)
            // The tick at zero can be computed a little below it, and would show a sign.
            .y_label_formatter(&|y| format!("{y:.1}").replace("-0.0", "0.0").replace('-', "−"))
            .x_desc("n")
            .y_desc("eigenvalue")
            .draw()?;
        chart.draw_series([PathElement::new([(1.0 - pad, 0.0), (last + pad, 0.0)], BLACK)])?;
        let colour = |y: f64| if y < 0.0 { VERMILION } else { BLUE };
        let radius = if count > CROWDED { 2 } else { 4 };
        let stems = points.iter().filter(|_| count <= CROWDED);
        chart.draw_series(
            stems.map(|&(n, y)| PathElement::new([(n, 0.0), (n, y)], colour(y).stroke_width(2))),
        )?;
        chart.draw_series(
            points.iter().map(|&(n, y)| Circle::new((n, y), radius, colour(y).filled())),
        )?;
        Ok(())
    }
}
