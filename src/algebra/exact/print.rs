//! An exact value as each kind of reader wants it.

use std::fmt;

use rug::{Integer, Rational};

use super::expression::{Call, Expression};

pub const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// `2*log(2) - 7*pi^2/8`, which PARI/GP reads once `pi` is defined.
    Ascii,
    /// `2 log(2) − 7π²/8`.
    Unicode,
    /// For mathematics mode.
    Latex,
}

impl Expression {
    pub fn print(&self, notation: Notation) -> String {
        self.print_with(notation, &Integer::to_string)
    }

    /// `integer` sets each whole number, which has no sign. It may abridge it or let it break.
    pub fn print_with(&self, notation: Notation, integer: &dyn Fn(&Integer) -> String) -> String {
        Printer { notation, integer }.sum(self)
    }

    /// Each product of constants in ASCII, with its coefficient. The rational part has the empty text.
    pub fn parts(&self) -> Vec<(String, Rational)> {
        let printer = Printer { notation: Notation::Ascii, integer: &Integer::to_string };
        let product = |calls: &[_]| {
            if calls.is_empty() { String::new() } else { printer.term(Rational::ONE, calls) }
        };
        self.shown_terms().into_iter().map(|(c, calls)| (product(&calls), c)).collect()
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.print(Notation::Ascii))
    }
}

struct Printer<'a> {
    notation: Notation,
    integer: &'a dyn Fn(&Integer) -> String,
}

impl Printer<'_> {
    /// The spelling for this notation, among those in ASCII, Unicode and LaTeX.
    fn pick(&self, spellings: [&'static str; 3]) -> &'static str {
        spellings[self.notation as usize]
    }

    fn sum(&self, expression: &Expression) -> String {
        let (mut text, minus) = (String::new(), self.pick(["-", "−", "-"]));
        for (c, calls) in expression.shown_terms() {
            match (text.is_empty(), c.is_negative()) {
                (true, false) => {}
                (true, true) => text += minus,
                (false, false) => text += " + ",
                (false, true) => text += &format!(" {minus} "),
            }
            text += &self.term(&c, &calls);
        }
        text
    }

    /// Without its sign. Negative powers go below the line.
    fn term(&self, c: &Rational, calls: &[(Call, i32)]) -> String {
        let powers: Vec<(String, i32)> =
            calls.iter().map(|(call, e)| self.factor(call, *e)).collect();
        let factors = |n: &Integer, sign: i32| -> Vec<String> {
            let powers = powers.iter().filter(|(_, e)| e.signum() == sign);
            let powers = powers.map(|(base, e)| self.power(base, e.unsigned_abs()));
            (*n != 1).then(|| (self.integer)(n)).into_iter().chain(powers).collect()
        };
        let (above, below) = (factors(&c.numer().as_abs(), 1), factors(c.denom(), -1));
        match below.len() {
            0 => self.product(above),
            1 => self.product(above) + "/" + &self.product(below),
            _ => format!("{}/({})", self.product(above), self.product(below)),
        }
    }

    fn product(&self, factors: Vec<String>) -> String {
        let join = |text: String, factor: String| {
            let is_word = factor.starts_with(|c: char| c.is_ascii_alphabetic());
            text + self.pick(["*", if is_word { " " } else { "" }, ""]) + &factor
        };
        factors.into_iter().reduce(join).unwrap_or_else(|| (self.integer)(Integer::ONE))
    }

    /// A base and its exponent. People read cot and coth, which PARI/GP knows by other names than SymPy.
    fn factor(&self, Call { names, arguments, .. }: &Call, exponent: i32) -> (String, i32) {
        let is_turned = exponent < 0 && self.notation != Notation::Ascii;
        let (name, exponent) = match names[0] {
            "tan" if is_turned => (self.pick(["", "cot", r"\cot"]), -exponent),
            "tanh" if is_turned => (self.pick(["", "coth", r"\coth"]), -exponent),
            _ => (self.pick(*names), exponent),
        };
        let [open, close] = match names[0] {
            _ if arguments.is_empty() => ["", ""],
            "sqrt" => [self.pick(["(", "", "{"]), self.pick([")", "", "}"])],
            _ => ["(", ")"],
        };
        let arguments: Vec<String> = arguments.iter().map(|x| self.sum(x)).collect();
        (format!("{name}{open}{}{close}", arguments.join(",")), exponent)
    }

    fn power(&self, base: &str, exponent: u32) -> String {
        let raised = |digit: u8| SUPERSCRIPTS[usize::from(digit - b'0')];
        match (self.notation, exponent) {
            (_, 1) => base.into(),
            (Notation::Unicode, _) => {
                base.chars().chain(exponent.to_string().bytes().map(raised)).collect()
            }
            (Notation::Latex, 10..) => format!("{base}^{{{exponent}}}"),
            _ => format!("{base}^{exponent}"),
        }
    }
}
