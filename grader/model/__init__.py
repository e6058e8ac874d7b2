"""Frozen values and errors that every other package shares. Standard library only."""
