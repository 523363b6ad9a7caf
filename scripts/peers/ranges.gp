\\ Sums of a rational function f of n, with real coefficients and simple poles that are not real.

\\ The sum of g(z) times the residue at z, over the poles z.
overpoles(f, g) =
{
  my(below = denominator(f), weight = numerator(f) / below');
  2 * real(vecsum([subst(weight, n, z) * g(z) | z <- polroots(below), imag(z) > 0]));
}

\\ From 0 to last. sumnumrat runs out of memory on a tail that starts so far out.
finite(f, last, digits) =
{
  default(realprecision, digits);
  print(overpoles(f, z -> psi(last + 1 - z) - psi(-z)));
}

\\ Over all integers: by residues, and by the quickest of PARI's summation methods.
bycotangents(f, digits) = default(realprecision, digits); print(overpoles(f, z -> -Pi * cotan(Pi * z)));

bylagrange(f, digits) =
{
  default(realprecision, digits);
  my(folded = subst(f, n, n - 1) + subst(f, n, -n));
  print(sumnumlagrange(k = 1, subst(folded, n, k)));
}
