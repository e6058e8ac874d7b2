"""Signed cookies that work inside an LMS's frame."""

import time
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import urlsplit

import jwt
from fastapi import Request, Response


@dataclass(frozen=True, slots=True)
class Cookies:
    key: bytes = field(repr=False)
    url: str

    def put(self, response: Response, name: str, path: str, values: Mapping[str, str], lifetime: int) -> None:
        """The name is signed too, so that one cookie cannot stand in for another."""
        claims = {**values, "aud": name, "exp": int(time.time()) + lifetime}
        self._set(response, name, path, jwt.encode(claims, self.key, "HS256"), lifetime)

    def remove(self, response: Response, name: str, path: str) -> None:
        self._set(response, name, path, "", 0)

    def get(self, request: Request, name: str) -> dict[str, Any] | None:
        try:
            values = jwt.decode(request.cookies.get(name, ""), self.key, ["HS256"], audience=name)
        except jwt.PyJWTError:
            return None
        return {key: value for key, value in values.items() if key not in ("aud", "exp")}

    def _set(self, response: Response, name: str, path: str, value: str, lifetime: int) -> None:
        # By hand, since Python's own cookie code refuses `Partitioned` before 3.14.
        scope = f"Path={urlsplit(self.url).path}{path}; Max-Age={lifetime}"
        flags = "HttpOnly; Secure; SameSite=None; Partitioned"
        response.headers.append("Set-Cookie", f"{name}={value}; {scope}; {flags}")
