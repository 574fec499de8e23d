"""Orders in Z^n and matrices with distinct integer eigenvalues."""
