\\ Matrices of the algebra Q[x] / (chi) in the basis 1, x, ..., x^(n - 1), for _space.py.

\\ Return the matrix whose column k has the coefficients of x^(k - 1) modulo each of the factors of chi in turn.
remainders_of_powers(factors, n) =
{
  my(columns = vector(n));
  for(k = 1, n,
    columns[k] = concat([Colrev('x^(k - 1) % f, poldegree(f)) | f <- factors]));
  Mat(columns);
}

\\ Return the Gram matrix of the trace form. The trace of x^k is the sum of the k-th powers of the roots of chi.
power_trace_form(chi) =
{
  my(n = poldegree(chi));
  my(power_sums = polsym(chi, 2 * n));
  matrix(n, n, i, j, power_sums[i + j - 1]);
}
