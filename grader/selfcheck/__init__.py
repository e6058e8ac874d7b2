"""A student's own check of their answers, and the packs that it checks against."""
