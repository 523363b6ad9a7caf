//! Whether a text spells an exact value that has other constants than π².

use rug::Rational;

use crate::algebra::exact::expression::{Constant, Expression};
use crate::input::unbracketed;
use crate::sums::poles::families::simplified;

/// Whether the text is our spelling of the `value`, apart from spaces, or ours with values of ψ and ζ
/// in the place of their elementary forms.
pub fn spells(text: &str, value: &Expression) -> bool {
    let packed = |text: &str| text.split_whitespace().collect::<String>();
    let text = packed(text);
    let simplest = |x: Expression| simplified(x, |_| true);
    packed(&value.to_string()) == unbracketed(&text)
        || linear_form(unbracketed(&text)).is_some_and(|x| simplest(x) == simplest(value.clone()))
}

/// No sum has a pole of higher order, or more terms in ψ and ζ. They bound the work on a text.
const MAX_ORDER: u32 = 200;
const MAX_TERMS: usize = 4000;

/// A sum of terms such as `2*psi(1/3)/9`, each with at most one constant.
fn linear_form(text: &str) -> Option<Expression> {
    let (text, mut sum) = (text.replace('-', "+-"), Expression::default());
    let terms: Vec<&str> = text.strip_prefix('+').unwrap_or(&text).split('+').collect();
    (terms.len() <= MAX_TERMS).then_some(())?;
    for term in terms {
        let Some(start) = term.find(|c: char| c.is_ascii_alphabetic()) else {
            sum.add_rational(term.parse().ok()?);
            continue;
        };
        let (above, rest) = term.split_at(start);
        let (name, below) =
            rest.rsplit_once('/').filter(|_| !rest.ends_with(')')).unwrap_or((rest, "1"));
        let above = match above {
            "" => "1",
            "-" => "-1",
            _ => above.strip_suffix('*')?,
        };
        let c: Rational = format!("{above}/{below}").parse().ok()?;
        sum = sum + constant(name)?.scaled(&c);
    }
    Some(sum)
}

fn constant(text: &str) -> Option<Expression> {
    let order = |k: &str| k.parse::<u32>().ok().filter(|k| (2..=MAX_ORDER).contains(k));
    if let Some(power) = text.strip_prefix("pi") {
        let exponent = if power.is_empty() { 1 } else { order(power.strip_prefix('^')?)? };
        let mut power = Expression::default();
        power.add_power(Constant::Pi, exponent as i32, 1.into());
        return Some(power);
    }
    Some(match text.strip_suffix(')')?.split_once('(')? {
        ("log", "2") => Constant::Log(2).into(),
        ("zeta", k) => Constant::Zeta(order(k)?).into(),
        ("psi", a) => -Expression::from(Constant::Hurwitz(1, a.parse().ok()?)),
        ("zetahurwitz", arguments) => {
            let (k, a) = arguments.split_once(',')?;
            Constant::Hurwitz(order(k)?, a.parse().ok()?).into()
        }
        _ => return None,
    })
}
