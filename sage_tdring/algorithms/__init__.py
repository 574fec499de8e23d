"""Plain functions on integers and matrices. Private: nothing here is promised."""
