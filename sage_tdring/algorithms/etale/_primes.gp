\\ Maximal ideals and valuations, for _primes.py.

\\ Return the Hermite basis of the ideal (p, g) of Z[x] / (f) for each irreducible factor g of a monic f modulo p.
\\ These are its maximal ideals above p, by the theorem of Kummer and Dedekind.
kummer_ideals(f, p) =
{
  my(n = poldegree(f), factors = lift(factormod(f, p)[, 1]), ideals = vector(#factors), g);
  for(k = 1, #factors,
    g = factors[k];
    ideals[k] = if(poldegree(g) == n,
      matid(n) * p,
      mathnfmodid(Mat([Colrev(g * 'x^j, n) | j <- [0 .. n - 1 - poldegree(g)]]), p)));
  ideals;
}

\\ Return the greatest v for which (M / p)^v X is integral, for integer matrices or columns for which there is one.
\\ If it is for some v, it must be for all smaller v. The steps double, so a large v takes few of them.
count_divisions(M, p, X) =
{
  my(v = 0, Y = M * X, power, q, e);
  while(Y % p == 0,
    power = M; q = p; e = 1;
    while(1,
      X = Y / q; v += e;
      Y = M * X;
      if(Y % p, return(v));
      power = power^2; q = q^2; e *= 2;
      Y = power * X;
      if(Y % q, break));
    Y = M * X);
  v;
}

\\ Return the least valuation of the rational columns X, in the basis of the order, at a prime with ramification index
\\ e. M / p is the matrix of an element with valuation -1 there, which lies in the order at all other primes.
least_valuation(M, p, e, X) =
{
  my(c = content(X));
  e * valuation(c, p) + count_divisions(M, p, X / c);
}
