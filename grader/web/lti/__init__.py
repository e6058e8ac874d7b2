"""LTI 1.3: the launch, the pages behind it, and scores back to the gradebook."""
