//! Gröbner bases in two variables. Proof: `docs/proofs/ideals.md`, "The basis".
//!
//! Monomials are ordered by their degree, and then by the exponent of z.

use std::collections::BTreeSet;

use super::probe::Probe;
use crate::algebra::sparse::{Coefficient, Monomial, Sparse};
use crate::arith::work::Budget;
use crate::error::{Error, Result};
use crate::syntax::direct::Residue;

/// The key under which a [`Sparse`] keeps its terms in that order. Keys add as exponents do.
fn key([z, w]: Monomial) -> Monomial {
    [z + w, z]
}

fn exponents([degree, z]: Monomial) -> Monomial {
    [z, degree - z]
}

fn renamed(p: &Sparse, name: fn(Monomial) -> Monomial) -> Sparse {
    Sparse(p.0.iter().map(|(&m, c)| (name(m), c.clone())).collect())
}

/// `above`/`below`, if that is a monomial.
pub fn ratio(above: Monomial, below: Monomial) -> Option<Monomial> {
    Some([above[0].checked_sub(below[0])?, above[1].checked_sub(below[1])?])
}

/// A member of the ideal, by keys.
#[derive(Clone, Debug, Default)]
struct Member {
    terms: Sparse,
    /// The value at the probe of the combination of generators that made it.
    witness: Residue,
}

impl Member {
    fn lead(&self) -> Option<Monomial> {
        self.terms.0.keys().next_back().copied().map(exponents)
    }

    fn add_multiple(
        &mut self,
        other: &Self,
        factor: &Coefficient,
        by: Monomial,
        budget: &Budget,
    ) -> Result<()> {
        budget.spend(other.terms.multiple_nanos(factor))?;
        self.terms.add_multiple(&other.terms, factor, key(by));
        self.witness = self.witness + Probe::FIRST.term(by, factor) * other.witness;
        Ok(())
    }

    /// What is left once no term is a multiple of a leading monomial of the monic `basis`.
    fn reduced(mut self, basis: &[Self], budget: &Budget) -> Result<Self> {
        let mut below = [u128::MAX; 2];
        while let Some((&top, c)) = self.terms.0.range(..below).next_back() {
            let divides = |f| Some((f, ratio(exponents(top), Self::lead(f)?)?));
            if let Some((f, by)) =
                basis.iter().filter_map(divides).min_by_key(|(f, _)| f.terms.0.len())
            {
                self.add_multiple(f, &-c.clone(), by, budget)?;
            }
            below = top;
        }
        Ok(self)
    }
}

/// The reduced basis of a nonzero ideal, by rising exponents of z in the leading monomials.
#[derive(Clone, Debug)]
pub struct Basis(Vec<Member>);

impl Basis {
    /// By Buchberger's algorithm. In two variables only neighbours need to be compared.
    pub fn new(generators: &[Sparse], budget: &Budget) -> Result<Self> {
        let member = |f: &Sparse| Member { terms: renamed(f, key), witness: Probe::FIRST.value(f) };
        let mut waiting: Vec<Member> = generators.iter().map(member).collect();
        let (mut basis, mut compared) = (Vec::<Member>::new(), BTreeSet::new());
        loop {
            waiting.sort_by_key(|f| std::cmp::Reverse(f.lead().map(key)));
            if let Some(next) = waiting.pop() {
                let next = next.reduced(&basis, budget)?;
                let (Some(lead), Some(top)) = (next.lead(), next.terms.0.values().next_back())
                else {
                    continue;
                };
                let mut monic = Member::default();
                monic.add_multiple(&next, &Coefficient::real(1).over(top), [0, 0], budget)?;
                waiting.extend(
                    basis.extract_if(.., |f| f.lead().and_then(|m| ratio(m, lead)).is_some()),
                );
                basis.push(monic);
                basis.sort_by_key(Member::lead);
                for i in 0..basis.len() {
                    let own = std::mem::take(&mut basis[i]);
                    basis[i] = own.reduced(&basis, budget)?;
                }
                continue;
            }
            let leads = |pair: &[Member]| [0, 1].map(|i| pair[i].lead().unwrap_or_default());
            let open = basis.windows(2).filter(|pair| !compared.contains(&leads(pair)));
            let multiple = |[a, b]: [Monomial; 2]| [b[0], a[1]];
            let Some(pair) = open.min_by_key(|pair| key(multiple(leads(pair)))) else { break };
            let ([a, b], mut difference) = (leads(pair), Member::default());
            difference.add_multiple(&pair[0], &Coefficient::real(1), [b[0] - a[0], 0], budget)?;
            difference.add_multiple(&pair[1], &Coefficient::real(-1), [0, a[1] - b[1]], budget)?;
            compared.insert([a, b]);
            waiting.push(difference);
        }
        let basis = Self(basis);
        basis.confirm(generators, budget).map(|()| basis)
    }

    /// Each member is the combination of generators that it should be, and each generator is in the
    /// members' ideal.
    fn confirm(&self, generators: &[Sparse], budget: &Budget) -> Result<()> {
        let mut is_same =
            self.0.iter().zip(self.members()).all(|(f, p)| f.witness == Probe::FIRST.value(&p));
        for generator in generators {
            is_same &= self.remainder(generator, budget)?.0.is_empty();
        }
        let fault = || Error::Fault("the Gröbner basis is not that of the generators".into());
        is_same.then_some(()).ok_or_else(fault)
    }

    pub fn members(&self) -> Vec<Sparse> {
        self.0.iter().map(|f| renamed(&f.terms, exponents)).collect()
    }

    pub fn leads(&self) -> Vec<Monomial> {
        self.0.iter().filter_map(Member::lead).collect()
    }

    /// The leading monomial of the members' gcd.
    pub fn common_lead(&self) -> Monomial {
        [0, 1].map(|i| self.leads().iter().map(|m| m[i]).min().unwrap_or(0))
    }

    pub fn remainder(&self, p: &Sparse, budget: &Budget) -> Result<Sparse> {
        let rest =
            Member { terms: renamed(p, key), ..Member::default() }.reduced(&self.0, budget)?;
        Ok(renamed(&rest.terms, exponents))
    }

    /// For members with no common factor: the monomials that no leading one divides, in order. There
    /// is one for each zero, with multiplicity.
    pub fn normal_monomials(&self) -> Vec<Monomial> {
        let leads = self.leads();
        let stair = |pair: &[Monomial]| {
            let height = pair[0][1];
            (pair[0][0]..pair[1][0]).flat_map(move |z| (0..height).map(move |w| [z, w]))
        };
        let mut monomials: Vec<Monomial> = leads.windows(2).flat_map(stair).collect();
        monomials.sort_by_key(|&m| key(m));
        monomials
    }
}

/// The leading monomial of a nonzero polynomial.
pub fn lead(p: &Sparse) -> Monomial {
    p.0.keys().copied().max_by_key(|&m| key(m)).unwrap_or_default()
}
