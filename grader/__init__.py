"""Marks engineering-mathematics homework. The names exported here are the whole Python interface."""
