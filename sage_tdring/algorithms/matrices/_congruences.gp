\\ Passing a large matrix of machine integers to PARI.

\\ Return the square matrix whose column j has the digits of packed[j] in base 2^64, each less shift.
\\ No leading digit may be 0.
unpacked_matrix(packed, shift) =
{
  my(shifts = vectorv(#packed, i, shift));
  Mat([digits(n, 2^64)~ - shifts | n <- packed]);
}
