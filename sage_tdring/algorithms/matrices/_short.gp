\\ An exhaustive search through the short vectors of a lattice of square matrices, for _short.py.

\\ Return the shortest P in the span of a row of matrices with P~ G P = F, or 0 if there is none among about the most
\\ shortest. The length is the sum of the squares of the entries, and the basis must be reduced for it.
shortest_isometry(basis, F, G, most) =
{
  my(r = #basis);
  my(gram = matrix(r, r, i, j, trace(basis[i]~ * basis[j])));
  \\ One entry of the equation is a quadratic form in the coefficients, and sieves out nearly all vectors at once.
  my(k = 1);
  while(F[1, k] == 0, k++);
  my(entry = matrix(r, r, i, j, basis[i][, 1]~ * G * basis[j][, k]));
  my(sieve = entry + entry~, bound = gram[1, 1], found, P);
  \\ Machine floats are far quicker, and are exact enough for a small form.
  my(flag = if(gram[r, r] < 2^20, 0, 2));
  until(found[1] >= most || bound > most * gram[r, r],
    found = qfminim(gram, bound, most, flag);
    foreach(vecsort([v | v <- Vec(found[3]), qfeval(sieve, v) == 2 * F[1, k]], v -> qfeval(gram, v)), v,
      P = basis * v;
      if(P~ * G * P == F, return(P)));
    \\ Once the bound is past the rank, this multiplies the volume of the ball by less than 3.
    bound += max(1, 2 * bound \ r));
  0;
}
