"""Answer text to an expression tree, by our own grammar."""
