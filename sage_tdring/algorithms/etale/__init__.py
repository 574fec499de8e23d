"""Orders in products of number fields, on PARI."""
