//! From enclosures to proven digits: the precision loop and the verdict. It knows no problem.

pub mod evaluation;
pub mod list;
pub mod one_plus;
pub mod options;
pub mod precision;
pub mod quantity;
pub mod rationality;
pub mod single;
pub mod verdict;
