"""Reading input, printing, progress and lazy sets. Private: nothing here is promised."""
