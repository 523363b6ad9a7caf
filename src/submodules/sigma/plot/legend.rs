//! A staircase's legend: the sequence on one line, and its marks on the next.

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use crate::table::plot::{BLUE, Canvas, Drawn, LABEL_FONT, PALE_BLUE, VERMILION};

/// In pixels: the centre of a line's first key, which is near the chart's left edge, and the two lines.
const LEFT: i32 = 100;
const LINES: [i32; 2] = [20, 46];

/// From a key's centre to its label, and a generous width of a letter.
const GAP: i32 = 16;
const LETTER: i32 = 9;

pub enum LegendKey {
    Sequence,
    Descent,
    Rise,
    Enclosure,
    Arrow,
    Asymptote,
}

pub struct Legend<'a, 'b> {
    strip: &'a Canvas<'b>,
    next: (i32, i32),
}

impl<'a, 'b> Legend<'a, 'b> {
    pub fn new(strip: &'a Canvas<'b>, title: &str) -> Drawn<Self> {
        Self { strip, next: (LEFT, LINES[0]) }.add(LegendKey::Sequence, title)?;
        Ok(Self { strip, next: (LEFT, LINES[1]) })
    }

    pub fn add(&mut self, key: LegendKey, label: &str) -> Drawn {
        let (strip, (x, y)) = (self.strip, self.next);
        let line = |style: ShapeStyle| PathElement::new([(x - 10, y), (x + 10, y)], style);
        match key {
            LegendKey::Sequence => strip.draw(&line(BLUE.stroke_width(2))),
            LegendKey::Asymptote => strip.draw(&line(BLACK.stroke_width(1))),
            LegendKey::Descent => strip.draw(&Circle::new((x, y), 3, BLUE.filled())),
            LegendKey::Rise => strip.draw(&TriangleMarker::new((x, y + 1), 8, VERMILION.filled())),
            LegendKey::Enclosure => {
                strip.draw(&Rectangle::new([(x - 4, y - 7), (x + 4, y + 7)], PALE_BLUE.filled()))
            }
            LegendKey::Arrow => {
                let corners = [(x - 5, y + 4), (x + 5, y + 4), (x, y - 4)];
                strip.draw(&Polygon::new(corners, BLUE.filled()))
            }
        }?;
        self.next.0 += 2 * GAP + LETTER * label.chars().count() as i32;
        let font = TextStyle::from(LABEL_FONT).pos(Pos::new(HPos::Left, VPos::Center));
        strip.draw_text(label, &font, (x + GAP, y))
    }
}
