"""Loads liblsl so that it looks for streams on this computer only, unless the user says otherwise.

That confines searching and being searched for. No setting keeps an outlet's own ports off other interfaces.
"""

import os
import sys
import threading
from pathlib import Path
from typing import Any

from ....assets.language import _, mark
from ...api import DriverError

LOOPBACK_ONLY = """\
[ports]
IPv6 = disable

[multicast]
ResolveScope = machine
ListenAddress = 127.0.0.1
MachineAddresses = {127.0.0.1}
AddressesOverride = {127.0.0.1}
Interfaces = {127.0.0.1}
TTLOverride = 0

[lab]
KnownPeers = {127.0.0.1}

[log]
level = -3
"""

_OTHER_ADVICE = mark("Install liblsl, and name its file in the variable PYLSL_LIB.")
_ADVICE = {
    "win32": mark("Install Microsoft's Visual C++ Redistributable for x64, which it needs."),
    "linux": mark(
        "pylsl brings it only with glibc 2.35 or later; otherwise install liblsl, and name its file in the "
        "variable PYLSL_LIB."
    ),
}

_lock = threading.Lock()
# liblsl reads its configuration once in a process, at first use. None until then.
_confined: bool | None = None


def import_pylsl() -> Any:
    try:
        import pylsl
    except (ImportError, OSError, RuntimeError) as error:
        advice = _(_ADVICE.get(sys.platform, _OTHER_ADVICE))
        raise DriverError(_("The LSL library does not load. {advice}").format(advice=advice)) from error
    return pylsl


def load_pylsl(network: bool) -> Any:
    """A file that the variable LSLAPICFG names is the lab's own choice, and always holds."""
    global _confined
    pylsl = import_pylsl()
    with _lock:
        if _confined is None:
            confine = not network and not Path(os.environ.get("LSLAPICFG", "")).is_file()
            if confine:
                try:
                    pylsl.set_config_content(LOOPBACK_ONLY)
                except NotImplementedError as error:
                    raise DriverError(
                        _("Keeping LSL off the network needs liblsl 1.17.7 or later.")
                    ) from error
            _confined = confine
    if network and _confined:
        raise DriverError(
            _("LSL was started for this computer only. Restart Mindspell to search the network.")
        )
    return pylsl
