"""The upload hook and the LTI tool. All SQL and all HTTP serving live here."""
