"""Stand-ins for amplifiers, which speak their wire protocols on the loopback address."""

from ..api import DriverError
from .actiview import ActiViewEmulator
from .cortex import CortexEmulator
from .emulator import Emulator
from .gtec import MobilabEmulator, UnicornEmulator

EMULATORS: dict[str, type[Emulator]] = {
    "emotiv": CortexEmulator,
    "gtec-unicorn": UnicornEmulator,
    "gtec-mobilab": MobilabEmulator,
    "biosemi": ActiViewEmulator,
}


def emulator_of(driver: str) -> type[Emulator]:
    if driver not in EMULATORS:
        raise DriverError(f"There is no emulator for {driver!r}. These have one: {', '.join(EMULATORS)}.")
    return EMULATORS[driver]
