\\ Lattices in a product of branches, for _subideal_sums.py. Branch k has the rows after offsets[k], up to offsets[k +
\\ 1].

\\ Divide the rows of each branch of a square matrix by their content. Return the result, and the product of the
\\ divisors of all rows. The matrix may stop before the last branch.
primitive_by_branch(H, offsets) =
{
  my(scales = vector(#H), c);
  for(k = 1, #offsets - 1,
    if(offsets[k] >= #H, break);
    c = content(H[offsets[k] + 1 .. offsets[k + 1], ]);
    for(i = offsets[k] + 1, offsets[k + 1], scales[i] = c));
  [matmuldiagonal(H~, [1 / c | c <- scales])~, vecprod(scales)];
}
