"""Verdicts, rulings and a marking policy become points."""
