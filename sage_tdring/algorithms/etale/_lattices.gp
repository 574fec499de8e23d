\\ Linear algebra on whole matrices, for _lattices.py, which has the notation.
\\ The dual of a lattice L is the set of the vectors whose dot product with all of L is integral.

\\ Return m / A, for an upper triangular integer matrix A whose columns span a lattice that contains m Z^n.
\\ That hypothesis makes the result integral, so every division is exact.
scaled_inverse(A, m) =
{
  my(X = matrix(#A, #A), v);
  \\ Column j of the equation X A = m gives column j of X from the earlier ones. The later ones are still zero.
  for(j = 1, #A,
    v = -(X * A[, j]);
    v[j] = m;
    X[, j] = v / A[j, j]);
  X;
}

\\ Return [X, d] with X integral, d least and X / d the inverse of A, a rational matrix in Hermite form.
inverse_as_fraction(A) =
{
  my(d = denominator(A));
  \\ The lattice of an integer matrix contains Z^n times its determinant.
  my(m = prod(j = 1, #A, A[j, j] * d));
  my(X = scaled_inverse(A * d, m) * d);
  my(common = gcd(content(X), m));
  [X / common, m / common];
}

\\ Return the Hermite basis of m times the dual of L, where the integer columns of X span L and L contains m Z^n.
\\ The result contains m Z^n too, because L lies in Z^n.
scaled_dual(X, m) =
{
  my(n = matsize(X)[1]);
  my(backwards = Vecsmall(vector(n, j, n + 1 - j)));
  \\ The dual basis is the transposed inverse, which is lower triangular. So we reverse the coordinates before and
  \\ after, and the last Hermite form starts from an upper triangular matrix.
  my(H = mathnfmodid(vecextract(X, backwards, ".."), m));
  my(dual_basis = vecextract(scaled_inverse(H, m)~, backwards, backwards));
  mathnfmodid(dual_basis, m);
}

\\ Return the Hermite basis of the lattice L of the v for which q C v is integral, for each rational matrix C in the
\\ vector conditions. The rationals q and e are positive, and e L must lie in Z^n.
preimage(conditions, q, e) =
{
  my(X = concat([C~ | C <- conditions]));
  my(d = denominator(X));
  if(d > 1, X *= d);
  \\ The dual of L is q / d times the span of X, and contains e Z^n. So that span contains m Z^n.
  my(m = numerator(e * d / q));
  scaled_dual(X, m) * (d / (m * q));
}

\\ Return the matrices of multiplication by 1, x, ..., x^(n - 1) in Z[x] / (f), for a monic f of degree n.
power_matrices(f) =
{
  my(matrices = powers(matcompanion(f), poldegree(f) - 1));
  \\ PARI may give the scalar 1 for the zeroth power.
  matrices[1] = matid(#matrices);
  matrices;
}

\\ Return the matrix of multiplication by the element with the column of coordinates v.
\\ The rule is either the row of the matrices of the basis, or a monic f in x for the power basis of Z[x] / (f).
multiplication_matrix(rule, v) =
{
  if(type(rule) != "t_POL", return(rule * v));
  my(g = Polrev(v));
  my(columns = vector(#v));
  for(k = 1, #v,
    if(k > 1, g = g * 'x % rule);
    columns[k] = Colrev(g, #v));
  Mat(columns);
}

\\ Return the multiplication_matrix of a column v or, if v is a matrix, the row of those of its columns.
multiplication_matrices(rule, v) =
{
  if(type(v) != "t_MAT", return(multiplication_matrix(rule, v)));
  [multiplication_matrix(rule, w) | w <- v];
}

\\ Return the matrix of multiplication by a column v in a product of rings.
\\ Each entry of tables is the row of the matrices of the basis of one factor.
block_matrix(tables, v) =
{
  my(blocks = vector(#tables), start, stop = 0);
  for(k = 1, #tables,
    start = stop + 1;
    stop += #tables[k];
    blocks[k] = tables[k] * v[start..stop]);
  matconcat(matdiagonal(blocks));
}

\\ Return the block_matrix of a column v or, if v is a matrix, the row of those of its columns.
block_matrices(tables, v) =
{
  if(type(v) != "t_MAT", return(block_matrix(tables, v)));
  [block_matrix(tables, w) | w <- Vec(v)];
}
