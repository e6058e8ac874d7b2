"""Where grades and tokens may travel."""

LOOPBACK = ("localhost", "127.0.0.1", "::1")


def is_private(scheme: str, host: str | None) -> bool:
    return scheme == "https" or (scheme == "http" and host in LOOPBACK)
