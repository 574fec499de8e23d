"""Timings beside their baselines. Run ``make bench``."""

import sage_tdring  # noqa: F401  (Sage must be imported as a whole, first)
