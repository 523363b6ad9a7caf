//! The library without its command line: a value, a sequence, and the exponents back from it.

use fprec::{Evaluator, Exponents, Options, Samples};

fn main() -> fprec::Result<()> {
    let evaluator = Evaluator::new(Options::digits(30))?;
    let cell = evaluator.evaluate(2, 2)?;
    if let (Some(form), Some(value)) = (cell.exact, cell.value) {
        println!("F(2,2) = {form} = {value}");
    }

    let (exponents, mut samples) = (Exponents::new(4, 6)?, Samples::default());
    for j in 0..=10 {
        let sigma = exponents.sigma(&evaluator, j)?.enclosure;
        samples.push(j, sigma.lower(), sigma.upper())?;
    }
    println!("recovered {:?}", samples.recover()?.pair);
    Ok(())
}
