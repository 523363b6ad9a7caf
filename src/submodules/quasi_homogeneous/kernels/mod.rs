//! Σⱼ from the zeros of the polynomial: each term is an expression in the Gram matrix of the kernels
//! at those zeros. Nothing here imports Szegő's recursion. Proofs: `docs/proofs/polynomials.md`.

mod blaschke;
pub mod cyclotomic;
mod determinants;
mod inverse_gram;
pub mod lerch;
mod near_one;
pub mod off_circle;
pub mod phases;
mod quotients;
mod terms;
pub mod torus;
mod unity;
pub mod zeros;

#[cfg(test)]
mod tests;
