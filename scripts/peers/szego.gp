\\ Yang's invariants of a homogeneous Q with q = Q(x,1), by a plain Szegő recursion in floating point.
\\ It carries u = q·Φ and v = q·Φ*, so that each inner product is one dot product, and stops when
\\ the Verblunsky coefficients no longer matter.
szego(q, last, digits) =
{
  default(realprecision, digits);
  localprec(digits + 10);
  my(u = 1. * Vecrev(q), v = u, E = u * u~, sums = vector(last), tiny = 10.^-(digits + 8), quiet = 0);
  while (quiet < last + #Vec(q),
    \\ With A = B = j, the term at h = n + j is <x^j Φ_n, Φ*_n>^2 / E_n^2.
    for (j = 1, min(last, #u - 1), sums[j] += (u[1 .. #u - j] * v[j + 1 .. #v]~ / E)^2);
    u = concat(0, u);
    v = concat(v, 0);
    my(alpha = u * v~ / E);
    [u, v] = [u - alpha * v, v - alpha * u];
    E *= 1 - alpha^2;
    quiet = if (alpha^2 < tiny, quiet + 1, 0));
  print(0, ",", 1 + sums[1]);
  for (j = 1, last, print(j, ",", sums[j]));
}
