\\ Complex conjugation, for _involution.py.

\\ Return the complex conjugate of the root of a monic f, as an element of Q[x] / (f), given all complex roots.
\\ If the field is CM, then f'(x) times that conjugate lies in Z[x]. Lagrange's formula gives it, and rounding makes it
\\ exact. For any other field the result is meaningless, so the caller must check it.
conjugate_of_root(f, roots) =
{
  my(X = variable(f));
  my(times_derivative = sum(j = 1, #roots, conj(roots[j]) * (f \ (X - roots[j]))));
  Mod(round(real(times_derivative)), f) / Mod(f', f);
}
