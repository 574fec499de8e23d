\\ Products with a square matrix B most of whose rows are those of the identity.

\\ Return the positions of the other rows, and those rows of B - 1.
changed_rows(B) =
{
  my(excess = B - 1);
  my(positions = [k | k <- [1..#B], excess[k, ] != 0]);
  [positions, vecextract(excess, positions, [1..#B])];
}

\\ Return B * v, given the two results of changed_rows(B).
times_changed_rows(positions, excess, v) =
{
  if(#positions == 0, return(v));
  my(changes = excess * v);
  for(k = 1, #positions, v[positions[k]] += changes[k]);
  v;
}
