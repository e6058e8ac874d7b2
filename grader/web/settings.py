"""What the server is told: `server.toml` in the data folder, and secrets from the environment."""

import base64
import logging
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import urlsplit

from grader.model.addresses import is_private
from grader.model.errors import GraderError
from grader.storage.toml_file import Table, nearest, read_toml

FORMAT = 1
SETTINGS_FILE = "server.toml"
HOOK_SECRET = "GRADE_HOOK_SECRET"
CALLBACK_SECRET = "GRADE_CALLBACK_SECRET"
ANY_COURSE = "*"
ID_CLAIMS = ("sub", "sourcedid", "username", "email")
ADDRESS_RULE = "must be a whole address that starts with https:// (http:// is for this machine only)."

_SHORTEST_SECRET = 24
_NEW_SECRET = "python -c \"import base64, os; print('whsec_' + base64.b64encode(os.urandom(32)).decode())\""


@dataclass(frozen=True, slots=True)
class Platform:
    """One registration of this tool in an LMS."""

    issuer: str
    client_id: str
    deployments: tuple[str, ...]
    courses: tuple[str, ...]
    auth_url: str
    jwks_url: str
    token_url: str
    token_audience: str
    student_id: str = "sub"  # the claim that says who the student is


@dataclass(frozen=True, slots=True)
class Limits:
    uploads_per_minute: int = 3000
    student_uploads_per_minute: int = 100


@dataclass(frozen=True, slots=True)
class Settings:
    url: str | None = None  # as the LMS and browsers reach us, with no slash at the end
    callback: str | None = field(default=None, repr=False)
    platforms: tuple[Platform, ...] = ()
    limits: Limits = field(default_factory=Limits)
    hook_keys: tuple[bytes, ...] = field(default=(), repr=False)
    callback_keys: tuple[bytes, ...] = field(default=(), repr=False)

    def platform(self, issuer: str, client_id: str | None) -> Platform | None:
        """A login may leave out the client id where the issuer alone settles it."""
        found = [one for one in self.platforms if one.issuer == issuer and client_id in (None, one.client_id)]
        return found[0] if len(found) == 1 else None


def is_safe_address(url: str) -> bool:
    """Whether grades and tokens may travel to or from it."""
    try:
        parts = urlsplit(url)
        is_whole = bool(parts.hostname) and parts.port != 0 and url.isprintable() and " " not in url
    except ValueError:
        return False
    return is_whole and is_private(parts.scheme, parts.hostname)


def load_settings(data: Path, environment: Mapping[str, str]) -> Settings:
    hook_keys = _keys(HOOK_SECRET, environment)
    path = data / SETTINGS_FILE
    if not path.exists():
        return Settings(hook_keys=hook_keys)
    table = read_toml(path)
    table.check_format(FORMAT)
    table.allow("format", "url", "callback", "limits", "platforms")
    platforms = _platforms(table)
    callback_keys = _keys(CALLBACK_SECRET, environment) or hook_keys
    return Settings(
        url=_address(table, "url").rstrip("/") if platforms or "url" in table else None,
        callback=_address(table, "callback") if "callback" in table else None,
        platforms=platforms,
        limits=_limits(table.table("limits")),
        hook_keys=hook_keys,
        callback_keys=callback_keys,
    )


def _keys(variable: str, environment: Mapping[str, str]) -> tuple[bytes, ...]:
    """Several secrets, with spaces between, let the sender change over without a gap."""
    keys = []
    for secret in environment.get(variable, "").split():
        encoded = secret.removeprefix("whsec_").rstrip("=")
        try:
            key = base64.b64decode(encoded + "=" * (-len(encoded) % 4), validate=True)
        except ValueError:
            key = b""
        if not key:
            raise GraderError(f"{variable} must be whsec_ and then base64. Make one with: {_NEW_SECRET}")
        if len(key) < _SHORTEST_SECRET:
            logging.getLogger(__name__).warning("%s is short. Make a longer one: %s", variable, _NEW_SECRET)
        keys.append(key)
    return tuple(keys)


def _address(table: Table, key: str) -> str:
    url = table.text(key).strip()
    if not is_safe_address(url):
        raise table.error(key, ADDRESS_RULE)
    return url


def _limits(table: Table) -> Limits:
    names = ("uploads_per_minute", "student_uploads_per_minute")
    table.allow(*names)
    return Limits(**{name: table.integer(name, least=1) for name in names if name in table})


def _platforms(table: Table) -> tuple[Platform, ...]:
    platforms: dict[tuple[str, str], Platform] = {}
    for entry in table.tables("platforms"):
        platform = _platform(entry)
        if platforms.setdefault((platform.issuer, platform.client_id), platform) is not platform:
            raise entry.error("client_id", "this registration is listed twice. Merge the two.")
    return tuple(platforms.values())


def _platform(table: Table) -> Platform:
    table.allow(*Platform.__dataclass_fields__)
    student_id = table.text("student_id", "sub")
    if student_id not in ID_CLAIMS and not student_id.startswith("custom."):
        raise table.error("student_id", f"unknown claim. {nearest(student_id, (*ID_CLAIMS, 'custom.NAME'))}")
    return Platform(
        issuer=table.text("issuer"),
        client_id=table.text("client_id", numbers=True),
        deployments=table.texts("deployments", numbers=True),
        courses=table.texts("courses", numbers=True),
        auth_url=_address(table, "auth_url"),
        jwks_url=_address(table, "jwks_url"),
        token_url=_address(table, "token_url"),
        token_audience=table.text("token_audience", _address(table, "token_url")),
        student_id=student_id,
    )
