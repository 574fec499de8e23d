\\ Products of powers in a number field, for _products.py. A product is a matrix with a column of elements, and a
\\ column of exponents.

\\ Return the matrix of the logarithms of the absolute values of some vectors of embeddings, one in each column.
\\ Exact entries are made real first, since their logarithms would have PARI's default precision.
log_absolute_values(embeddings, bits) =
{
  my(one = bitprecision(1., bits));
  Mat([log(abs(bitprecision(one * v, bits)))~ | v <- embeddings]);
}

\\ Return the residues of a product and of an integral column z, at the first prime of degree 1 above 2^30 at which all
\\ the factors are units.
residues(nf, product, z) =
{
  my(factors = [nfalgtobasis(nf, x) | x <- product[, 1]], above, reduction, values);
  forprime(p = 2^30, ,
    above = idealprimedec(nf, p, 1);
    if(#above == 0 || denominator(factors) % p == 0, next);
    \\ The Hermite form of the prime is the identity outside its first row, which so gives the residues of the basis.
    reduction = -idealhnf(nf, above[1])[1, ];
    reduction[1] = 1;
    values = [reduction * v * Mod(1, p) | v <- factors];
    if(vecprod(values), return([factorback(values, product[, 2]), Mod(reduction * z, p)])));
}
