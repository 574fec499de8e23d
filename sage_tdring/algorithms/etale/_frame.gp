\\ Elements of an order in its own basis, for _frame.py. The table is the row of the matrices of that basis, which
\\ starts with 1. Elements are rows.

\\ Return the product of two elements.
element_product(table, u, v) =
{
  (table * u~) * v~;
}

\\ Return a power of an element with a natural exponent k, modulo the integer m.
element_power(table, u, k, m) =
{
  my(M = table * u~ % m, result = table[1][, 1]);
  foreach(binary(k), digit,
    result = (table * result) * result % m;
    if(digit, result = M * result % m));
  result % m;
}
