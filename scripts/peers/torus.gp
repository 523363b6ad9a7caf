\\ Yang's invariants of a homogeneous Q with zeros on the torus, where q = Q(x,1).
\\ Entry [n + 1, j] is <x^j Φ_n, Φ*_n>^2 / E_n^2, by a plain Szegő recursion.
terms(q, last, count) =
{
  my(u = Vecrev(q), v = u, E = u * u~, T = matrix(count, last));
  for (n = 1, count,
    for (j = 1, min(last, #u - 1), T[n, j] = (u[1 .. #u - j] * v[j + 1 .. #v]~ / E)^2);
    u = concat(0, u);
    v = concat(v, 0);
    my(alpha = u * v~ / E);
    [u, v] = [u - alpha * v, v - alpha * u];
    E *= 1 - alpha^2);
  T;
}

show(sums) = print(0, ",", 1 + sums[1]); for (j = 1, #sums, print(j, ",", sums[j]));

\\ For simple roots of unity: fits a rational function to the exact terms of each class, and sums it.
byfitting(q, period, last, digits) =
{
  default(realprecision, digits);
  my(degree = 4 * poldegree(q), points = 2 * degree + 1, T = terms(q, last, last + period * (points + 1)));
  my(nodes = prod(s = 0, points - 1, 'x - s));
  show(vector(last, j,
    my(fit(c) = polinterpolate([0 .. points - 1], vector(points, s, T[j + c + period * (s - 1), j])));
    vecsum(T[1 .. j, j]) + sum(c = 1, period, 1. * sumnumrat(bestapprPade(Mod(fit(c), nodes), degree), 0))));
}

\\ Extrapolates the partial sums, at the multiples of a step that outlasts geometric terms.
bylimit(q, last, digits) =
{
  default(realprecision, digits);
  my(step = 20, count = 2 * digits, sums);
  localprec(4 * digits);
  my(T = terms(1. * q, last, step * count));
  for (n = 2, step * count, T[n, ] += T[n - 1, ]);
  localprec(digits);
  show(vector(last, j, limitnum(n -> T[step * n, j])));
}
