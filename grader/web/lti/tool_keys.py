"""Our own RSA keys. The newest signs; all are published, so that a change of key leaves no gap."""

import hashlib
import secrets
import time
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import jwt
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from jwt.algorithms import RSAAlgorithm

from grader.model.errors import GraderError
from grader.storage.files import write_atomically

_FOLDER = "keys"


@dataclass(frozen=True, slots=True)
class ToolKeys:
    keys: tuple[rsa.RSAPrivateKey, ...]  # oldest first

    def published(self) -> dict[str, list[dict[str, str]]]:
        return {"keys": [_public_jwk(key) for key in self.keys]}

    def sign(self, claims: Mapping[str, Any], lifetime: int) -> str:
        now = int(time.time())
        key = self.keys[-1]
        whole = {**claims, "iat": now, "exp": now + lifetime, "jti": secrets.token_urlsafe(16)}
        return jwt.encode(whole, key, "RS256", headers={"kid": _public_jwk(key)["kid"]})


def _public_jwk(key: rsa.RSAPrivateKey) -> dict[str, str]:
    numbers = RSAAlgorithm.to_jwk(key.public_key(), as_dict=True)
    kid = hashlib.sha256(numbers["n"].encode()).hexdigest()[:16]
    return {"kty": "RSA", "alg": "RS256", "use": "sig", "kid": kid, "n": numbers["n"], "e": numbers["e"]}


def key_files(data: Path) -> list[Path]:
    numbered = [path for path in (data / _FOLDER).glob("*.pem") if path.stem.isdecimal()]
    return sorted(numbered, key=lambda path: int(path.stem))


def add_key(data: Path) -> Path:
    number = max((int(path.stem) for path in key_files(data)), default=0) + 1
    path = data / _FOLDER / f"{number}.pem"
    path.parent.mkdir(mode=0o700, exist_ok=True)
    pem = rsa.generate_private_key(65537, 2048).private_bytes(
        serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    write_atomically(path, pem, durable=True)
    path.chmod(0o600)
    return path


def load_keys(data: Path) -> ToolKeys:
    return ToolKeys(tuple(map(_read_key, key_files(data))))


def _read_key(path: Path) -> rsa.RSAPrivateKey:
    try:
        key = serialization.load_pem_private_key(path.read_bytes(), password=None)
    except (ValueError, TypeError):
        key = None
    if not isinstance(key, rsa.RSAPrivateKey):
        raise GraderError("this is no RSA private key. Restore it from a backup, or remove it.", str(path))
    return key
