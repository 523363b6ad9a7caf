\\ F by PARI's own summation methods, once for each distinct cell.
term(m, n, r) = (r + 1)^2 / ((r + m) * (r + m + 1) * (r + n) * (r + n + 1));
byrat(m, n) = sumnumrat(term(m, n, 'r), 0);
onecell(m, n, digits) = default(realprecision, digits); print(m, ",", n, ",", byrat(m, n));

ratgrid(size, digits) =
{
  default(realprecision, digits);
  for (m = 1, size, for (n = m, size, print(m, ",", n, ",", byrat(m, n))));
}

lagrangegrid(size, digits) =
{
  default(realprecision, digits);
  my(nodes = sumnumlagrangeinit());
  for (m = 1, size, for (n = m, size,
    print(m, ",", n, ",", sumnumlagrange(r = 1, term(m, n, r - 1), nodes))));
}

anyseries(summand, digits) = default(realprecision, digits); print(sumnumrat(summand, 0));
