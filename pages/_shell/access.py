"""Who may come in: the passphrase, and the key that signs cookies. Both are kept beside the store."""

import os
import secrets
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from engine.runs.store import data_home

from .network import is_loopback, stated_url

_LETTERS = "abcdefghjkmnpqrstuvwxyz23456789"  # none that looks like another


@dataclass(frozen=True)
class Access:
    """The secrets of a server that asks for a passphrase."""

    passphrase: str = field(repr=False)
    key: str = field(repr=False)


def access_for(host: str, share: bool = False) -> Access | None:
    """Return the secrets for a server on `host`. Only one that nobody else can reach goes without."""
    given = os.environ.get("BINSIGHT_PASSPHRASE", "").strip()
    if not (given or share or stated_url() or not is_loopback(host)):
        return None
    passphrase = given or _kept(data_home() / "passphrase.txt", _new_passphrase)
    return Access(passphrase, _kept(data_home() / "cookie.key", secrets.token_hex))


def _new_passphrase() -> str:
    """Return 59 random bits that are easy to type on a tablet."""
    return "-".join("".join(secrets.choice(_LETTERS) for _ in range(4)) for _ in range(3))


def _kept(path: Path, make: Callable[[], str]) -> str:
    """Return the secret in a file, making it first if need be. Where it cannot be kept, it lasts for this run."""
    secret = make()
    try:
        if path.exists() and (found := path.read_text(encoding="utf-8-sig").strip()):
            return found
        path.parent.mkdir(parents=True, exist_ok=True)
        with open(path, "w", encoding="utf-8", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
            print(secret, file=file, flush=True)
            os.fsync(file.fileno())
    except (OSError, UnicodeError) as error:
        reason = getattr(error, "strerror", "it is not UTF-8 text")
        print(f"{path} cannot be used ({reason}), so sign-ins last only until Binsight stops.", file=sys.stderr)
    return secret
