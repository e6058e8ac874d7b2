"""Write, build and verify problems. Only here does a bank's Python run."""
