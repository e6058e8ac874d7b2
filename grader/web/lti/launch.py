"""Check the signed message with which an LMS sends someone to us."""

import time
from dataclasses import dataclass
from typing import Any

import jwt

from grader.web.database import Database
from grader.web.lti import claims as names
from grader.web.lti.claims import LTI
from grader.web.lti.platform_keys import PlatformKeys
from grader.web.refusal import Refusal
from grader.web.settings import ANY_COURSE, SETTINGS_FILE, Platform

LOGIN_LIFETIME = 600
_CLOCK_SKEW = 60
_AGAIN = "Open the assignment again from your course."
_CAUSES: dict[type[Exception], str] = {
    jwt.InvalidAlgorithmError: "it is not signed with RS256",
    jwt.InvalidSignatureError: "its signature is wrong",
    jwt.ExpiredSignatureError: "it has expired",
    jwt.ImmatureSignatureError: "it is dated in the future",
    jwt.InvalidIssuerError: "it comes from another issuer",
    jwt.InvalidAudienceError: "it is meant for another tool",
}


@dataclass(frozen=True, slots=True)
class Launch:
    """A launch that passed every check."""

    platform: Platform
    claims: dict[str, Any]

    def claim(self, *path: str) -> Any:
        value: Any = self.claims
        for name in path:
            value = value.get(name) if isinstance(value, dict) else None
        return value

    def text(self, *path: str) -> str:
        """Empty if absent. Canvas sends some ids as numbers."""
        value = self.claim(*path)
        return str(value).strip() if type(value) in (str, int) else ""

    def lists(self, item: str, *path: str) -> bool:
        items = self.claim(*path)
        return isinstance(items, list) and item in items

    @property
    def is_deep_linking(self) -> bool:
        return self.text(f"{LTI}message_type") == names.DEEP_LINKING_REQUEST

    @property
    def student_id(self) -> str:
        """Empty where the LMS withheld it, or left a `$Variable` unfilled."""
        source = self.platform.student_id
        path = {
            "sub": ("sub",),
            "email": ("email",),
            "sourcedid": (f"{LTI}lis", "person_sourcedid"),
            "username": (f"{LTI}ext", "user_username"),
        }.get(source, (f"{LTI}custom", source.removeprefix("custom.")))
        found = self.text(*path)
        return "" if found.startswith("$") else found


def refused(cause: str) -> Refusal:
    return Refusal(401, f"This launch was refused: {cause}. {_AGAIN}")


def check_launch(token: str, platform: Platform, keys: PlatformKeys, nonce: str, our_url: str) -> Launch:
    launch = Launch(platform, _signed_claims(token, platform, keys))
    audience = launch.claim("aud")
    is_ours_alone = audience in (platform.client_id, [platform.client_id])
    rules = {
        "it is also meant for another tool": is_ours_alone,
        "it was issued to another tool": launch.claim("azp") in (None, platform.client_id),
        "it does not answer this login": launch.claim("nonce") == nonce,
        f"it is not LTI {names.VERSION}": launch.claim(f"{LTI}version") == names.VERSION,
        "its message type is unknown": launch.is_deep_linking
        or launch.claim(f"{LTI}message_type") == names.RESOURCE_REQUEST,
        "its target is not this server": f"{launch.text(f'{LTI}target_link_uri')}/".startswith(f"{our_url}/"),
        "it names no resource link": launch.is_deep_linking or launch.text(f"{LTI}resource_link", "id"),
        "it names no user": launch.text("sub"),
        "it has no list of roles": isinstance(launch.claim(f"{LTI}roles"), list),
    }
    for cause, holds in rules.items():
        if not holds:
            raise refused(cause)
    _require_listed("deployment", launch.text(f"{LTI}deployment_id"), platform.deployments)
    if ANY_COURSE not in platform.courses:
        _require_listed("course", launch.text(f"{LTI}context", "id"), platform.courses)
    return launch


def _signed_claims(token: str, platform: Platform, keys: PlatformKeys) -> dict[str, Any]:
    try:
        key = keys.find(jwt.get_unverified_header(token).get("kid", ""))
        if key is None:
            raise refused("it is signed with a key that the LMS does not publish")
        return jwt.decode(
            token,
            key.key,
            algorithms=["RS256"],
            issuer=[platform.issuer],
            audience=platform.client_id,
            leeway=_CLOCK_SKEW,
            options={"require": ["iss", "aud", "exp", "iat"]},
        )
    except jwt.MissingRequiredClaimError as error:
        raise refused(f'it lacks the claim "{error.claim}"') from None
    except (jwt.PyJWTError, ValueError, TypeError) as error:
        raise refused(_CAUSES.get(type(error), "its token cannot be read")) from None


def _require_listed(what: str, found: str, listed: tuple[str, ...]) -> None:
    if not found:
        raise refused(f"it names no {what}")
    if found not in listed:
        raise Refusal(
            403,
            f"This {what} is not connected to the grader yet. "
            f'Whoever runs the grader can add "{found}" to `{what}s` in {SETTINGS_FILE}, and restart it.',
        )


def use_once(database: Database, nonce: str) -> None:
    """Remembered for longer than the login that it belongs to can last."""
    now = time.time()
    with database.writing() as connection:
        connection.execute("DELETE FROM used_nonces WHERE expires < ?", (now,))
        query = "INSERT OR IGNORE INTO used_nonces VALUES (?, ?)"
        is_new = connection.execute(query, (nonce, now + 2 * LOGIN_LIFETIME)).rowcount == 1
    if not is_new:
        raise refused("it has been used already")
