\\ Integral elements of the field of a monic irreducible f, for _maximal_order.py. They are columns of coefficients.

\\ Return the basis that nfbasis finds for a vector of pairwise coprime moduli. It is maximal at those that are prime.
pari_basis(f, moduli) =
{
  Mat([Colrev(b, poldegree(f)) | b <- nfbasis([f, moduli])]);
}

\\ Return columns that span the integers of the field at each of a vector of primes.
local_integers(f, prime_list) =
{
  my(n = poldegree(f));
  my(scales = vector(n, k, 1), others = List(), v);
  foreach(prime_list, p,
    \\ If the valuation v of the root has denominator n, then p is totally ramified, and the first n powers of the root
    \\ have distinct valuations modulo 1. Divided by the right powers of p, they are a basis of the integers at p.
    v = newtonpoly(f, p)[1];
    if(denominator(v) == n,
      for(k = 2, n, scales[k] /= p^floor((k - 1) * v)),
      listput(~others, p)));
  if(#others == 0, return(matdiagonal(scales)));
  concat(matdiagonal(scales), pari_basis(f, Vec(others)));
}
