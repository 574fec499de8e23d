\\ Subspaces of one simple layer, for _subspaces.py, which has the notation.
\\ The layer is a line over a field F, of which field_basis has the matrices of a basis over F_p.

\\ Return an element of F that takes a nonzero vector v to the last echelon vector of the line F v.
normaliser(field_basis, v, p) =
{
  my(multiples = Mat([f * v | f <- field_basis]) * Mod(1, p));
  my(line = if(#field_basis == #v, matid(#v), mathnfmodid(lift(multiples), p)));
  my(last = #v);
  while(line[last, last] != 1, last--);
  field_basis * lift(matinverseimage(multiples, line[, last] * Mod(1, p)));
}

\\ The columns X are an echelon basis of a subspace over k, with width columns for each dimension over k. For each line
\\ of X, multiply X by the normaliser of that line. Return all these multiples as Hermite forms, then the least, then
\\ the coordinates in X of a vector on each line that gives the least.
turns(field_basis, X, width, p) =
{
  my(forms = List(), points = List(), bounds);
  \\ Each line has one vector whose coordinates end in a 1 at the last column j of a block, after zeros in that block.
  forstep(j = width, #X, width,
    bounds = vector(#X, i, if(i <= j - width, [0, p - 1], i == j, [1, 1], [0, 0]));
    forvec(c = bounds,
      listput(~forms, mathnfmodid(normaliser(field_basis, X * c~ % p, p) * X, p));
      listput(~points, c~)));
  my(least = vecsort(Vec(forms))[1]);
  [Vec(forms), least, [points[i] | i <- [1..#forms], forms[i] == least]];
}
