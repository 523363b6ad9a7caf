//! The additive semigroup ⟨k,ℓ⟩.

use std::fmt;

use rug::Integer;

/// The sums of multiples of two numbers. It prints as `⟨4,6⟩`.
///
/// The Frobenius number, conductor and genus are those of the semigroup divided by its gcd.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Semigroup {
    generators: Vec<u64>,
}

impl Semigroup {
    pub(crate) fn generated_by([a, b]: [u64; 2]) -> Self {
        Self { generators: if b.is_multiple_of(a) { vec![a] } else { vec![a, b] } }
    }

    /// The least set of generators, ascending.
    pub fn generators(&self) -> &[u64] {
        &self.generators
    }

    /// The greatest common divisor of its members.
    pub fn gcd(&self) -> u64 {
        self.generators.iter().fold(Integer::new(), |gcd, &n| gcd.gcd(&n.into())).to_u64_wrapping()
    }

    /// The least number from which on there are no gaps.
    pub fn conductor(&self) -> u128 {
        self.generators.iter().map(|&n| u128::from(n / self.gcd() - 1)).product()
    }

    /// The largest gap, if there is one.
    pub fn frobenius_number(&self) -> Option<u128> {
        self.conductor().checked_sub(1)
    }

    /// The number of gaps.
    pub fn genus(&self) -> u128 {
        self.conductor() / 2
    }
}

impl fmt::Display for Semigroup {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let generators: Vec<String> = self.generators.iter().map(u64::to_string).collect();
        write!(f, "⟨{}⟩", generators.join(","))
    }
}
