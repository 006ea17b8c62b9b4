"""Drivers' secrets in the system's keyring, for a user who wants them kept."""

from contextlib import suppress

from ...assets.language import _
from ..errors import GameError

_SERVICE = "mindspell"


def has_keyring() -> bool:
    import keyring

    return keyring.get_keyring().priority >= 1


def kept_secret(driver: str, key: str) -> str | None:
    """None too if the keyring is missing or locked, so that the secret is asked for instead."""
    import keyring

    # Each system's backend has errors of its own.
    with suppress(Exception):
        return keyring.get_password(_SERVICE, f"{driver}.{key}")
    return None


def keep_secret(driver: str, key: str, secret: str | None) -> None:
    """With None, a secret that was kept is removed."""
    import keyring

    if secret and not has_keyring():
        raise GameError(_("This computer has no keyring in which to keep the secret."))
    try:
        if secret:
            keyring.set_password(_SERVICE, f"{driver}.{key}", secret)
        elif kept_secret(driver, key):
            keyring.delete_password(_SERVICE, f"{driver}.{key}")
    except Exception as error:
        raise GameError(_("The system's keyring refused: {cause}").format(cause=error)) from error
