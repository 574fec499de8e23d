\\ Power residue symbols of units, for _saturation.py. The field is that of a monic irreducible f. Each unit is a pair:
\\ a vector of polynomials in the root of f, and a vector of their exponents.

\\ Return the column of the symbols of the units at a prime of degree 1 above q, as exponents modulo p of a root of
\\ unity. Return 0 if there is no such prime, or if it tells nothing. The prime q must be 1 modulo p, and divide no
\\ denominator.
power_residue_symbols(f, units, p, q) =
{
  my(roots = polrootsmod(f, q));
  if(#roots == 0, return(0));
  my(factors = [subst(u[1], variable(f), roots[1]) * Mod(1, q) | u <- units]);
  if(vecprod(concat(factors)) == 0, return(0));
  my(symbols = vector(#units, k, factorback(factors[k], units[k][2])^((q - 1) / p)));
  my(nontrivial = [z | z <- symbols, z != 1]);
  if(#nontrivial == 0, return(vectorv(#units)));
  [znlog(z, nontrivial[1], p) | z <- symbols]~;
}

\\ Return 1 if the symbols at some primes have full rank modulo p. Return 0, which proves nothing, if they still do not
\\ after 100 more primes than there are units.
is_saturated(f, units, p) =
{
  my(bad = poldisc(f) * lcm([denominator(Vec(x)) | u <- units; x <- u[1]]));
  my(columns = [], symbols, tried = 0);
  \\ We step through the q = 1 modulo p ourselves, since forprimestep overflows on a large step.
  my(q = 1 + p * (2^30 \ p));
  while(tried <= #units + 100,
    q += p;
    if(bad % q == 0 || !isprime(q), next);
    symbols = power_residue_symbols(f, units, p, q);
    if(type(symbols) != "t_COL", next);
    columns = concat(columns, [symbols]);
    if(matrank(Mat(columns) * Mod(1, p)) == #units, return(1));
    tried++);
  0;
}
