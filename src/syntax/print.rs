//! A tree as text, which shows how it was read and reads back as the same function.

use super::tree::{Node, Tree};
use crate::algebra::exact::print::SUPERSCRIPTS;

/// How tightly a text holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Precedence {
    Sum,
    Product,
    Power,
    Atom,
}

impl Tree {
    /// In Unicode, with these `names`.
    pub fn print(&self, names: &[&str]) -> String {
        self.operand(names, Precedence::Sum)
    }

    /// In brackets, unless it holds together at `least` so tightly.
    fn operand(&self, names: &[&str], least: Precedence) -> String {
        let (text, own) = match &self.node {
            Node::Number(x) if *x < 0 => (format!("−{}", *x.as_neg()), Precedence::Sum),
            Node::Number(x) if x.is_integer() => (x.to_string(), Precedence::Atom),
            Node::Number(x) => (x.to_string(), Precedence::Product),
            Node::Name(name) => (names[*name].into(), Precedence::Atom),
            Node::Negative(inner) => {
                (format!("−{}", inner.operand(names, Precedence::Product)), Precedence::Sum)
            }
            Node::Sum(terms) => (sum(terms, names), Precedence::Sum),
            Node::Product(factors, divisors) => {
                let text = quotient(factors, divisors, names);
                let own =
                    if text.starts_with('−') { Precedence::Sum } else { Precedence::Product };
                (text, own)
            }
            Node::Power(parts) => {
                let [base, exponent] = parts.each_ref().map(|x| x.operand(names, Precedence::Atom));
                let raised = exponent.chars().map(|c| Some(SUPERSCRIPTS[c.to_digit(10)? as usize]));
                let raised = raised.collect::<Option<String>>();
                (base + &raised.unwrap_or_else(|| format!("^{exponent}")), Precedence::Power)
            }
        };
        if own < least { format!("({text})") } else { text }
    }
}

fn sum(terms: &[Tree], names: &[&str]) -> String {
    let mut text = String::new();
    for term in terms {
        let is_sum = matches!(term.node, Node::Sum(_));
        let term = term.operand(names, if is_sum { Precedence::Product } else { Precedence::Sum });
        text += &match term.strip_prefix('−') {
            _ if text.is_empty() => term,
            Some(size) => format!(" − {size}"),
            None => format!(" + {term}"),
        };
    }
    text
}

fn quotient(factors: &[Tree], divisors: &[Tree], names: &[&str]) -> String {
    let (sign, first) = match &factors[0].node {
        Node::Negative(inner) => ("−", &**inner),
        _ => ("", &factors[0]),
    };
    let above = product([first].into_iter().chain(&factors[1..]), names);
    match (divisors.len(), product(divisors.iter(), names)) {
        (0, _) => format!("{sign}{above}"),
        (1, below) => format!("{sign}{above}/{below}"),
        (_, below) => format!("{sign}{above}/({below})"),
    }
}

fn product<'a>(factors: impl Iterator<Item = &'a Tree>, names: &[&str]) -> String {
    let mut text = String::new();
    for factor in factors.map(|factor| factor.operand(names, Precedence::Power)) {
        let is_number = text.bytes().all(|byte| byte.is_ascii_digit());
        match &*text {
            "" | "1" => text.clear(),
            _ if factor.starts_with(|c: char| c.is_ascii_digit()) => text.push('·'),
            _ if is_number || (text.ends_with(')') && factor.starts_with('(')) => {}
            _ => text.push(' '),
        }
        text += &factor;
    }
    text
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::super::direct::{self, Given};
    use super::super::source::Source;
    use super::super::tokens::Language;
    use super::super::tree::{Tree, parse};

    fn read(text: &str) -> crate::Result<Tree> {
        let language = Language { names: &[&["n"], &["a"]], hint: "", number_digits: 99 };
        parse(&Source::new(text, 9999, |_| true)?, &language)
    }

    #[test]
    fn the_text_shows_what_is_above_and_below_the_line() {
        for (typed, shown) in [
            ("1/2n", "n/2"),
            (r"-\frac{1}{n^2 (n+1)}", "−1/(n² (n + 1))"),
            ("(-1)^(n+1)/n/(2*n-a)", "(−1)^(n + 1)/(n (2n − a))"),
            ("0.5a*3n**-2", "(1/2) a·3 n^(−2)"),
        ] {
            assert_eq!(read(typed).unwrap().print(&["n", "a"]), shown);
        }
    }

    fn random(rng: &mut Rng, depth: u32) -> String {
        if depth == 0 {
            return ["n", "a", "1", "2", "0.5", "n⁻¹"][rng.usize(..6)].into();
        }
        let forms = ["X+Y", "X-Y", "X*Y", "X/Y", "-X", "(X)", "(X)(Y)", "(X)^2", "(X)^-a"];
        let form = forms[rng.usize(..forms.len())];
        form.replace('X', &random(rng, depth - 1)).replace('Y', &random(rng, depth - 1))
    }

    #[test]
    fn the_text_reads_back_as_the_same_function() {
        let (mut rng, values) = (Rng::with_seed(1), [(37, 11).into(), 3.into()]);
        let value = |tree: &Tree| direct::value(tree, &values.each_ref().map(Given::Fraction));
        let trees: Vec<Tree> =
            (0..500).filter_map(|i| read(&random(&mut rng, i % 5)).ok()).collect();
        assert!(trees.len() > 400);
        for tree in trees {
            let text = tree.print(&["n", "a"]);
            assert_eq!(value(&read(&text).unwrap()), value(&tree), "{text}");
        }
    }
}
