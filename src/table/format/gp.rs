//! A PARI/GP script. Decimals become exact fractions, so the reader's precision does not matter.

use rug::Integer;

use super::{Encoder, Entry, Heading, Kind, push_string, string};
use crate::arith::digits;

pub struct Gp(pub Vec<Heading>);

impl Encoder for Gp {
    fn begin(&self, out: &mut Vec<u8>) {
        let names: Vec<String> = self.0.iter().map(|heading| string(&heading.name)).collect();
        let start = format!(
            "\\\\ read() returns a vector of rows. Decimals are exact fractions; [] was not computed.\n\
             fprec_columns = [{}];\nfprec_rows = List();\n",
            names.join(", ")
        );
        out.extend(start.bytes());
    }

    // One statement a row: GP's parser cannot take one expression for a large table.
    fn row(&self, entries: &[Entry<'_>], out: &mut Vec<u8>) {
        out.extend(b"listput(fprec_rows, [");
        for (i, (heading, entry)) in self.0.iter().zip(entries).enumerate() {
            out.extend(if i > 0 { &b", "[..] } else { b"" });
            match (entry, heading.kind) {
                (Entry::Empty, _) => out.extend(b"[]"),
                (Entry::Decimal(x), _) => push_scaled(x.parts(), out),
                (Entry::Numeral(text), Kind::Real) => match decimal(text) {
                    Some(parts) => push_scaled(parts, out),
                    // A user's value may be a fraction, or no number, as `nan` is.
                    None if text.contains('/') => entry.push_to(out),
                    None => push_string(entry, out),
                },
                (_, Kind::Expression | Kind::Word | Kind::Text) => push_string(entry, out),
                _ => entry.push_to(out),
            }
        }
        out.extend(b"]);\n");
    }

    fn end(&self, out: &mut Vec<u8>) {
        out.extend(b"fprec_rows = Vec(fprec_rows);\n");
    }
}

/// Appends `significand` · 10^`place`.
fn push_scaled((significand, place): (Integer, i64), out: &mut Vec<u8>) {
    digits::push(&significand, out);
    if significand != 0 {
        out.extend(if place < 0 { b"/10^" } else { b"*10^" });
        digits::push_word(place.unsigned_abs(), out);
    }
}

/// The significand and the place of a numeral, if it is a decimal.
fn decimal(numeral: &str) -> Option<(Integer, i64)> {
    let (mantissa, exponent) = numeral.split_once('e').unwrap_or((numeral, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let place = exponent.parse::<i64>().ok()?.checked_sub(fraction.len() as i64)?;
    Some(([whole, fraction].concat().parse().ok()?, place))
}
