//! A PARI/GP script. Decimals become exact fractions, so the reader's precision does not matter.

use super::{Encoder, Heading, Kind};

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
            Kind::Real => exact(field),
            Kind::Expression | Kind::Word | Kind::Text => format!("\"{field}\""),
        };
        let entries: Vec<String> = self.0.iter().zip(fields).map(entry).collect();
        out.extend(format!("listput(fprec_rows, [{}]);\n", entries.join(", ")).bytes());
    }

    fn end(&self, out: &mut Vec<u8>) {
        out.extend(b"fprec_rows = Vec(fprec_rows);\n");
    }
}

fn exact(decimal: &str) -> String {
    let (mantissa, exponent) = decimal.split_once('e').unwrap_or((decimal, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let place = exponent.parse::<i64>().expect("the decimal is ours") - fraction.len() as i64;
    let digits = [whole, fraction].concat();
    match digits.trim_start_matches('0') {
        "" => "0".into(),
        digits => format!("{digits}{}10^{}", if place < 0 { '/' } else { '*' }, place.abs()),
    }
}
