"""Listen on a port until told to stop."""

import logging
import os
import signal
import socket
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import uvicorn

from grader.model.errors import GraderError
from grader.web.app import create_app
from grader.web.service import Service, running_service
from grader.web.settings import HOOK_SECRET, load_settings

_log = logging.getLogger(__name__)


def serve(assignments: Sequence[Path], banks: Sequence[Path], data: Path, host: str, port: int) -> None:
    # Others' logs stay quiet: httpx and uvicorn would write addresses that hold secrets.
    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s", level=logging.WARNING)
    logging.getLogger("grader").setLevel(logging.INFO)
    logging.getLogger("python_multipart").setLevel(logging.ERROR)
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that either signal ends the work in order
    settings = load_settings(data, os.environ)
    with (
        suppress(KeyboardInterrupt),
        running_service(data, assignments, banks, settings) as service,
        _listening(host, port) as listener,
    ):
        _announce(service, host, listener.getsockname()[1])
        config = uvicorn.Config(
            create_app(service),
            log_config=None,
            access_log=False,
            server_header=False,
            timeout_keep_alive=75,  # longer than a proxy keeps a connection
            timeout_graceful_shutdown=10,
        )
        uvicorn.Server(config).run([listener])


def _listening(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family, backlog=2048)
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno and error.errno > 0 else error.strerror
        raise GraderError(f"cannot listen on {host}, port {port} ({cause}). Choose another.") from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def _announce(service: Service, host: str, port: int) -> None:
    settings = service.settings
    address = f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
    _log.info("Serving %s on %s", ", ".join(served.id for served in service.catalogue), address)
    _log.info("The hook is %s.", "on" if settings.hook_keys else f"off: {HOOK_SECRET} is not set")
    _log.info("LTI is %s.", "on" if settings.platforms else "off: `grade serve setup` starts on it")
