\\ Interpolation, for _hankel.py.

\\ Each row of C is a linear form in the coefficients of a polynomial of degree less than s = #C. Return the same forms
\\ in the values of the polynomial at 1, ..., s, times (s - 1)!, as one row after another.
weights_of_values(C) =
{
  my(s = #C);
  my(vanishing = prod(t = 1, s, 'x - t));
  \\ Column t has the coefficients of (s - 1)! times Lagrange's polynomial for the point t.
  my(lagrange = Mat(vector(s, t, (-1)^(s - t) * binomial(s - 1, t - 1) * Colrev(vanishing \ ('x - t)))));
  concat(Vec((C * lagrange)~));
}
