"""Problem files to validated Problems. Nothing here runs a bank's Python."""

from grader.bank.catalogue import Bank, open_bank
from grader.bank.problem_file import load_problem

__all__ = ["Bank", "load_problem", "open_bank"]
