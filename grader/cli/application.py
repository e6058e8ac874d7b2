"""The settings that every command shares."""

import typer


def new_app(help: str | None = None, no_args_is_help: bool = False) -> typer.Typer:
    # Plain help: the boxed kind shows each flag as if it took a value.
    return typer.Typer(
        help=help,
        no_args_is_help=no_args_is_help,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"max_content_width": 110},
    )
