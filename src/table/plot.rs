//! Figures, as SVG. They show values to the precision of the eye; the tables hold the proven digits.

use std::io;

use plotters::coord::Shift;
use plotters::prelude::*;

use crate::error::{Error, Result};

// From Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
pub const BLUE: RGBColor = RGBColor(0x00, 0x72, 0xb2);
pub const VERMILION: RGBColor = RGBColor(0xd5, 0x5e, 0x00);
pub const PALE_BLUE: RGBColor = RGBColor(0xa6, 0xd4, 0xee);

pub const LABEL_FONT: (&str, u32) = ("serif", 17);
pub const TITLE_FONT: (&str, u32) = ("serif", 22);

pub type Canvas<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub type Drawn<T = ()> = std::result::Result<T, DrawingAreaErrorKind<io::Error>>;

pub fn svg(size: (u32, u32), draw: impl FnOnce(&Canvas<'_>) -> Drawn) -> Result<String> {
    let mut svg = String::new();
    let canvas = SVGBackend::with_string(&mut svg, size).into_drawing_area();
    let drawn = canvas.fill(&WHITE).and_then(|()| draw(&canvas)).and_then(|()| canvas.present());
    drawn.map_err(|error| Error::io("cannot draw the figure", io::Error::other(error)))?;
    drop(canvas);
    Ok(svg)
}

/// What the labels of an axis from `first` to `last` leave out, where they would all look alike.
pub fn origin(first: u64, last: u64) -> u64 {
    if last >= 1_000_000 && last - first < first / 10 { first } else { 0 }
}

/// An index, short enough for an axis.
pub fn index_label(n: f64) -> String {
    if n < 1e6 {
        return format!("{n:.0}");
    }
    let text = format!("{n:.2e}");
    text.replace(".00e", "e").replace("0e", "e")
}
