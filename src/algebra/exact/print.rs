//! An exact value as each kind of reader wants it.

use std::fmt;

use rug::{Integer, Rational};

use super::expression::{Constant, Expression};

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

    /// Each constant in ASCII, with its coefficient.
    pub fn parts(&self) -> Vec<(String, Rational)> {
        Printer { notation: Notation::Ascii, integer: &Integer::to_string }.parts(self)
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
        for (name, c) in self.parts(expression) {
            match (text.is_empty(), c.is_negative()) {
                (true, false) => {}
                (true, true) => text += minus,
                (false, false) => text += " + ",
                (false, true) => text += &format!(" {minus} "),
            }
            let size: &Integer = &c.numer().as_abs();
            if name.is_empty() || *size != 1 {
                text += &(self.integer)(size);
                let is_word = name.starts_with(|c: char| c.is_ascii_alphabetic());
                text += if is_word { self.pick(["*", " ", ""]) } else { "" };
            }
            text += &name;
            if !c.is_integer() {
                text += &format!("/{}", (self.integer)(c.denom()));
            }
        }
        text
    }

    /// The positive parts come first, and the rational one has the empty name.
    fn parts(&self, expression: &Expression) -> Vec<(String, Rational)> {
        let named = expression.terms.iter().map(|(constant, c)| {
            let is_psi = matches!(constant, Constant::Hurwitz(1, _));
            (self.constant(constant), if is_psi { -c.clone() } else { c.clone() })
        });
        let mut parts: Vec<(String, Rational)> = named.collect();
        if expression.rational != 0 || parts.is_empty() {
            parts.push((String::new(), expression.rational.clone()));
        }
        parts.sort_by_key(|(_, c)| c.is_negative());
        parts
    }

    fn constant(&self, constant: &Constant) -> String {
        let number =
            |x: &Rational| self.sum(&Expression { rational: x.clone(), ..Default::default() });
        match constant {
            &Constant::Pi(power) => self.power(self.pick(["pi", "π", r"\pi"]), power),
            Constant::LogTwo => format!("{}(2)", self.pick(["log", "log", r"\log"])),
            Constant::Zeta(k) => format!("{}({k})", self.pick(["zeta", "ζ", r"\zeta"])),
            Constant::Hurwitz(1, a) => {
                format!("{}({})", self.pick(["psi", "ψ", r"\psi"]), number(a))
            }
            Constant::Hurwitz(k, a) => {
                format!("{}({k},{})", self.pick(["zetahurwitz", "ζ", r"\zeta"]), number(a))
            }
        }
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
