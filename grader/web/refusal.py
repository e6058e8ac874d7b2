"""A request that the server turns down."""

import math

from starlette.exceptions import HTTPException


class Refusal(HTTPException):
    """The message gives cause and remedy, and goes to whoever asked."""

    def __init__(self, status: int, message: str, retry_after: float | None = None) -> None:
        headers = None if retry_after is None else {"Retry-After": str(max(1, math.ceil(retry_after)))}
        super().__init__(status, message, headers)


def not_saved() -> Refusal:
    message = "The server cannot write to its disk, which may be full. Nothing was saved: try again later."
    return Refusal(503, message, retry_after=30)
