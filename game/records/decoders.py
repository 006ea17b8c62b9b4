"""Each player's saved decoders: one file for each headset, montage and decoder setting."""

import hashlib
import json
import secrets
from dataclasses import asdict, dataclass
from pathlib import Path
from zipfile import BadZipFile

import numpy as np

from ...assets.language import _
from ...decoding.decoders import Trained
from ...decoding.settings import DecoderSettings
from ...decoding.validation import Flashes
from ...drivers import StreamInfo
from ..errors import GameError
from ..files import new_file, newer_error, storage_errors

DECODER_FORMAT = 1
_MOST_FLASHES = 1500
_DAMAGE = (OSError, EOFError, ValueError, KeyError, TypeError, BadZipFile)


@dataclass(frozen=True)
class SavedDecoder:
    """`flashes` are those behind the latest decoder. The frozen one is the first, and never changes."""

    latest: Trained
    frozen: Trained
    flashes: Flashes


class DecoderFile:
    def __init__(
        self,
        folder: Path,
        driver: str,
        origin: str,
        info: StreamInfo,
        settings: DecoderSettings,
        mode: str,
        delay_s: float,
    ) -> None:
        self._settings = settings
        described = {"driver": driver, "origin": origin, **asdict(info), "mode": mode}
        described |= {"delay_s": delay_s} if delay_s else {}
        self._made_for = json.dumps(
            described | {"settings": settings.model_dump(mode="json")}, sort_keys=True
        )
        self.path = folder / f"{origin}-{hashlib.sha256(self._made_for.encode()).hexdigest()[:16]}.npz"
        self._alike = f"{origin}-*.npz"

    def load(self) -> tuple[SavedDecoder | None, str | None]:
        """The saved decoder, or else why there is none, if the player might have expected one."""
        if not self.path.exists():
            return None, self._difference()
        try:
            arrays = read_arrays(self.path)
            if int(arrays["format"]) > DECODER_FORMAT:
                raise newer_error(self.path)
            latest, frozen, flashes = (
                {key.removeprefix(part): value for key, value in arrays.items() if key.startswith(part)}
                for part in ("latest.", "frozen.", "flashes.")
            )
            saved = SavedDecoder(
                Trained(self._settings, latest), Trained(self._settings, frozen), Flashes(**flashes)
            )
            for decoder in (saved.latest, saved.frozen):
                decoder.evidence(saved.flashes.epochs[:8])
        except _DAMAGE:
            with storage_errors(self.path):
                self.path.replace(self.path.with_suffix(f".damaged-{secrets.token_hex(3)}"))
            return None, _("Your saved decoder was damaged, so the game calibrates afresh.")
        return saved, None

    def save(self, saved: SavedDecoder) -> None:
        """The old file stays whole until the new one is on the disk."""
        parts = {
            "latest": saved.latest.arrays,
            "frozen": saved.frozen.arrays,
            "flashes": vars(saved.flashes[-_MOST_FLASHES:]),
        }
        arrays = {f"{part}.{key}": value for part, named in parts.items() for key, value in named.items()}
        with new_file(self.path, replace=True) as draft, draft.open("wb") as file:
            np.savez(file, allow_pickle=False, format=DECODER_FORMAT, made_for=self._made_for, **arrays)

    def _difference(self) -> str | None:
        try:
            newest = max(self.path.parent.glob(self._alike), key=lambda path: path.stat().st_mtime)
            was, now = json.loads(str(read_arrays(newest)["made_for"])), json.loads(self._made_for)
            causes = {
                "driver": _("another headset ({driver})").format(driver=was["driver"]),
                "channels": _("other electrodes ({count}: {channels})").format(
                    count=len(was["channels"]), channels=" ".join(was["channels"][:14])
                ),
                "reference": _("another reference ({reference})").format(reference=was["reference"]),
                "rate_hz": _("another rate ({rate_hz:g} Hz)").format(rate_hz=was["rate_hz"]),
                "delay_s": _("another delay of the screen"),
            }
            cause = next(
                (cause for key, cause in causes.items() if was.get(key) != now.get(key)), _("another profile")
            )
        except _DAMAGE:
            return None
        return _("Your saved decoder is for {cause}, so the game calibrates afresh.").format(cause=cause)


def session_decoder(folder: Path, name: str) -> Trained:
    """One that a session fitted or took over."""
    try:
        described = json.loads((folder / f"{name}.json").read_text(encoding="utf-8"))
        return Trained(DecoderSettings(**described["settings"]), read_arrays(folder / f"{name}.npz"))
    except _DAMAGE as error:
        raise GameError(_("its decoder {name} cannot be read").format(name=name)) from error


def read_arrays(path: Path) -> dict[str, np.ndarray]:
    with path.open("rb") as file, np.load(file, allow_pickle=False) as arrays:
        return dict(arrays)
