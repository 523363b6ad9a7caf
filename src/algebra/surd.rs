//! Numbers a + b√d, with rational a and b.

use rug::{Integer, Rational};

/// Numbers that meet have one `radicand`, which is no square. A fraction may have 0 in its place.
#[derive(Clone, Debug, Default)]
pub struct Surd {
    pub rational: Rational,
    pub of_root: Rational,
    pub radicand: Integer,
}

impl From<Rational> for Surd {
    fn from(rational: Rational) -> Self {
        Self { rational, ..Self::default() }
    }
}

impl Surd {
    pub fn is_zero(&self) -> bool {
        self.rational.is_zero() && self.of_root.is_zero()
    }

    fn shared_radicand(&self, other: &Self) -> Integer {
        if self.radicand.is_zero() { &other.radicand } else { &self.radicand }.clone()
    }

    pub fn add(&mut self, other: &Self) {
        self.radicand = self.shared_radicand(other);
        self.rational += &other.rational;
        self.of_root += &other.of_root;
    }

    pub fn minus(&self, other: &Self) -> Self {
        let mut difference = other.negated();
        difference.add(self);
        difference
    }

    pub fn negated(&self) -> Self {
        self.scaled(Rational::NEG_ONE)
    }

    pub fn scaled(&self, factor: &Rational) -> Self {
        let [rational, of_root] = [&self.rational, &self.of_root].map(|x| (x * factor).into());
        Self { rational, of_root, radicand: self.radicand.clone() }
    }

    pub fn conjugate(&self) -> Self {
        Self { of_root: -self.of_root.clone(), ..self.clone() }
    }

    pub fn times(&self, other: &Self) -> Self {
        let (radicand, mut product) = (self.shared_radicand(other), self.scaled(&other.rational));
        product.rational += Rational::from(&self.of_root * &other.of_root) * &radicand;
        product.of_root += Rational::from(&self.rational * &other.of_root);
        Self { radicand, ..product }
    }

    /// For a `divisor` that is not zero.
    pub fn over(&self, divisor: &Self) -> Self {
        let conjugate = divisor.conjugate();
        self.times(&conjugate).scaled(&divisor.times(&conjugate).rational.recip())
    }
}
