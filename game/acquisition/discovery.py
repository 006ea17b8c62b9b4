"""Looks for devices in the background."""

import threading

from ...assets.language import _
from ...drivers import FoundDevice
from ...drivers.plugins.installed import DriverType


class Discovery:
    """A search for devices. Each driver has its own thread, so one that hangs or fails hides no others."""

    def __init__(self, drivers: list[DriverType]) -> None:
        self.found: list[tuple[DriverType, FoundDevice]] = []
        self.problems: list[str] = []
        self._threads = [
            threading.Thread(target=self._look, args=(driver,), daemon=True) for driver in drivers
        ]
        for thread in self._threads:
            thread.start()

    @property
    def looking(self) -> bool:
        """Whether any driver is still searching."""
        return any(thread.is_alive() for thread in self._threads)

    def _look(self, driver: DriverType) -> None:
        try:
            for device in driver.discover():
                self.found.append((driver, FoundDevice(str(device.label), dict(device.settings))))
        except Exception as error:
            self.problems.append(
                _("{name} cannot look for devices: {error}").format(name=driver.name, error=error)
            )
