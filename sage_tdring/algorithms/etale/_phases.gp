\\ Arguments of complex numbers, for _phases.py.

\\ Return the new root that is nearest to each of the old ones. PARI's order can change with the precision.
matched_roots(new, old) =
{
  [new[vecsort(abs([r - z | r <- new]), , 1)[1]] | z <- old];
}

\\ Each column of values has the embeddings of one factor of a product. Return the argument of the product in each
\\ embedding, in multiples of pi / parts, rounded.
rounded_arguments(values, exponents, parts, bits) =
{
  my(one = bitprecision(1., bits));
  my(half_turn = arg(-one));
  round(arg(bitprecision(one * values, bits)) * exponents * parts / half_turn);
}

\\ Return the coefficients of some nonzero elements, each divided by its positive content, which keeps its arguments.
\\ The columns of basis are the coefficients of a positive multiple of the integral basis.
primitive_coefficients(nf, basis, elements) =
{
  my(columns = [basis * nfalgtobasis(nf, x) | x <- elements]);
  Mat([v / content(v) | v <- columns]);
}
