\\ Residues in the maximal order of one field, for _local_order.py.

\\ Return a lift of x^e modulo a prime, for an element or a product x that is a unit there.
residue_power(nf, prime, x, e) =
{
  my(reduction = nfmodprinit(nf, prime));
  my(one = nfmodpr(nf, 1, reduction));
  my(residue = nfmodpr(nf, x, reduction));
  \\ For a product, nfmodpr returns a polynomial in the generator of the residue field.
  if(type(residue) == "t_POL", residue = subst(residue, variable(residue), ffgen(one)));
  nfmodprlift(nf, (one * residue)^e, reduction);
}

\\ Return the product of some columns to natural exponents, modulo the integer m.
\\ The table is the row of the matrices of the integral basis, which starts with 1.
product_modulo(table, elements, exponents, m) =
{
  my(product = table[1][, 1]);
  for(k = 1, #elements,
    if(exponents[k], product = lift(Mod(table * elements[k], m)^exponents[k] * product)));
  product;
}
