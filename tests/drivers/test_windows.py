"""What Windows does differently, with stand-ins for it."""

import sys
from pathlib import Path

import pytest
import serial
from driver_kit import headset, opened
from mindspell.drivers import DriverError, native_paths
from mindspell.drivers.devices.lsl.library import import_pylsl


def test_a_native_library_gets_a_short_name_or_the_user_a_reason(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setattr(
        native_paths, "_short_form", {Path("/José"): Path("/JOS~1"), Path("/Zoë"): Path("/Zoë")}.get
    )
    assert native_paths.native_path(Path("/José/a.cnt")) == Path("/JOS~1/a.cnt")
    with pytest.raises(DriverError, match="without accents"):
        native_paths.native_path(Path("/Zoë/a.cnt"))


def test_a_missing_runtime_gets_advice_for_windows(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setitem(sys.modules, "pylsl", None)
    with pytest.raises(DriverError, match="Visual C"):
        import_pylsl()


def test_a_busy_port_is_called_busy(monkeypatch):
    def deny(port, *arguments, **keys):
        raise serial.SerialException(
            f"could not open port {port!r}: {PermissionError(13, 'Zugriff verweigert')!r}"
        )

    monkeypatch.setattr(serial, "serial_for_url", deny)
    with pytest.raises(DriverError, match="Another program"), opened("gtec-unicorn", port="COM5"):
        pass


def test_a_path_may_come_in_explorers_quotes():
    assert headset("replay", file=' "C:/My files/a.edf"').settings.file == Path("C:/My files/a.edf")


def test_localhost_reaches_cortex_with_its_certificate_checked(cortex):
    with opened("emotiv", **cortex.settings | {"url": f"wss://localhost:{cortex.port}"}) as tap:
        assert tap.take(1).shape == (14, 1)
