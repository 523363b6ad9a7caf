//! Figures, as SVG. They show values to the precision of the eye; the tables hold the proven digits.

pub mod heat_map;
mod legend;
mod scale;
pub mod staircase;

use std::io;
use std::path::Path;

use plotters::coord::Shift;
use plotters::prelude::*;

use crate::error::{Error, Result};
use crate::host::target::Target;

// From Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
const BLUE: RGBColor = RGBColor(0x00, 0x72, 0xb2);
const VERMILION: RGBColor = RGBColor(0xd5, 0x5e, 0x00);
const PALE_BLUE: RGBColor = RGBColor(0xa6, 0xd4, 0xee);

const LABEL_FONT: (&str, u32) = ("serif", 17);
const TITLE_FONT: (&str, u32) = ("serif", 22);

type Canvas<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn<T = ()> = std::result::Result<T, DrawingAreaErrorKind<io::Error>>;

/// Opens the file of `--plot`, before the work.
pub fn open(path: &Path) -> Result<Target> {
    if path.extension().is_some_and(|extension| !extension.eq_ignore_ascii_case("svg")) {
        return Err(Error::Input(format!(
            "--plot writes SVG, so {} should end in .svg",
            path.display()
        )));
    }
    Target::create(path)
}

fn svg(size: (u32, u32), draw: impl FnOnce(&Canvas<'_>) -> Drawn) -> Result<String> {
    let mut svg = String::new();
    let canvas = SVGBackend::with_string(&mut svg, size).into_drawing_area();
    let drawn = canvas.fill(&WHITE).and_then(|()| draw(&canvas)).and_then(|()| canvas.present());
    drawn.map_err(|error| Error::io("cannot draw the figure", io::Error::other(error)))?;
    drop(canvas);
    Ok(svg)
}

pub fn write(mut file: Target, svg: &str) -> Result<()> {
    file.write(svg.as_bytes())?;
    file.commit()
}

/// What the labels of an axis from `first` to `last` leave out, where they would all look alike.
fn origin(first: u64, last: u64) -> u64 {
    if last >= 1_000_000 && last - first < first / 10 { first } else { 0 }
}

/// An index, short enough for an axis.
fn index_label(n: f64) -> String {
    if n < 1e6 {
        return format!("{n:.0}");
    }
    let text = format!("{n:.2e}");
    text.replace(".00e", "e").replace("0e", "e")
}
