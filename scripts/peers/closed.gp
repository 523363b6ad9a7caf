\\ The closed forms of F over a grid, with cached harmonic numbers and no check.
closedgrid(size, digits) =
{
  default(realprecision, digits);
  my(H = vector(size + 1), T = vector(size + 1));
  localprec(digits + 20);
  T[1] = Pi^2 / 6;
  for (n = 1, size, H[n + 1] = H[n] + 1 / n; T[n + 1] = T[n] - 1 / n^2);
  for (m = 1, size, for (n = 1, size,
    my(u = min(m, n), e = max(m, n), t = e - u);
    my(f = if (t == 0, (2 * u^2 - 2 * u + 1) * T[u] + 1 - 2 * u,
               t == 1, (2 * u^2 - u + 1) / (2 * u) - u^2 * T[e],
               1. * ((u + e - 1) / (t^2 - 1) + (u + e - 1 - 2 * u * e) / (t^3 - t) * (H[e] - H[u]))));
    print(m, ",", n, ",", f)));
}
