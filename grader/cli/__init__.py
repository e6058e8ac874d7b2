"""The `grade` command: one module a subcommand, each with a typer `app`."""
