//! A PARI/GP script. Decimals become exact fractions, so the reader's precision does not matter.

use super::{Encoder, Heading, Kind, string};

pub struct Gp(pub Vec<Heading>);

impl Encoder for Gp {
    fn begin(&self, out: &mut Vec<u8>) {
        let names: Vec<String> =
            self.0.iter().map(|heading| format!("\"{}\"", heading.name)).collect();
        let start = format!(
            "\\\\ read() returns a vector of rows. Decimals are exact fractions; [] was not computed.\n\
             fprec_columns = [{}];\nfprec_rows = List();\n",
            names.join(", ")
        );
        out.extend(start.bytes());
    }

    // One statement a row: GP's parser cannot take one expression for a large table.
    fn row(&self, fields: &[&str], out: &mut Vec<u8>) {
        let entry = |(heading, &field): (&Heading, &&str)| match heading.kind {
            _ if field.is_empty() => "[]".into(),
            Kind::Count | Kind::Integer | Kind::Fraction => field.into(),
            Kind::Real => exact(field).unwrap_or_else(|| string(field)),
            Kind::Expression | Kind::Word | Kind::Text => string(field),
        };
        let entries: Vec<String> = self.0.iter().zip(fields).map(entry).collect();
        out.extend(format!("listput(fprec_rows, [{}]);\n", entries.join(", ")).bytes());
    }

    fn end(&self, out: &mut Vec<u8>) {
        out.extend(b"fprec_rows = Vec(fprec_rows);\n");
    }
}

/// A decimal or a fraction as an exact number. A user's value may be neither, as `nan` is.
fn exact(number: &str) -> Option<String> {
    let is_whole = |text: &str| {
        let digits = text.strip_prefix('-').unwrap_or(text);
        !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
    };
    if let Some((above, below)) = number.split_once('/') {
        return (is_whole(above) && is_whole(below)).then(|| number.into());
    }
    let (mantissa, exponent) = number.split_once('e').unwrap_or((number, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let place = exponent.parse::<i64>().ok()?.checked_sub(fraction.len() as i64)?;
    let digits = Some([whole, fraction].concat()).filter(|digits| is_whole(digits))?;
    Some(match digits.trim_start_matches('0') {
        "" => "0".into(),
        digits => {
            format!("{digits}{}10^{}", if place < 0 { '/' } else { '*' }, place.unsigned_abs())
        }
    })
}
