import os
from contextlib import ExitStack
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer
from rich.table import Table

from ...drivers import API_VERSION
from ...drivers.conformance import SECONDS, check_driver
from ...drivers.emulators import emulator_of
from ...drivers.plugins.folder import added_plugins
from ...drivers.plugins.installed import DriverType, find_drivers
from ..acquisition.headsets import configure, describe_settings, secret_variable, title_of
from ..acquisition.keyring import keep_secret
from ..acquisition.plugin_wheels import add_plugin, remove_plugin
from ..errors import GameError
from .emulate import emulate
from .options import SetOption, parse_settings
from .output import JsonFlag, reporting, table

drivers = typer.Typer(
    help="List, add, check and emulate drivers.", no_args_is_help=True, rich_markup_mode=None
)


@drivers.command("list")
def list_drivers(
    name: Annotated[str | None, typer.Argument(metavar="[NAME]", help="Explain this one's settings.")] = None,
    as_json: JsonFlag = False,
) -> None:
    """List the installed drivers, and the plugins that did not load."""
    with reporting(as_json) as report:
        found = find_drivers()
        shown = list(found.working.values()) if name is None else [found.named(name)]
        report.facts |= {
            "api_version": API_VERSION,
            "drivers": [
                {
                    "name": driver.name,
                    "title": title_of(driver),
                    "summary": driver.summary,
                    "origin": driver.origin,
                    "settings": [asdict(setting) for setting in describe_settings(driver)],
                }
                for driver in shown
            ],
            "broken": [{"name": plugin, "reason": reason} for plugin, reason in found.broken.items()],
        }
        if name is not None:
            report.lines += [f"{title_of(shown[0])}. {shown[0].summary}\n", _settings_table(shown[0])]
            return
        rows = table("Driver", "For")
        for driver in shown:
            rows.add_row(driver.name, ". ".join(filter(None, (driver.title, driver.summary))))
        report.lines += [rows, ""]
        report.lines += [f"{plugin} is broken: {reason}" for plugin, reason in found.broken.items()]
        report.lines.append(f"Driver API {API_VERSION}. For a driver's settings: mindspell drivers list NAME")


def _settings_table(driver: DriverType) -> Table:
    rows = table("Setting", "Default", "Meaning")
    for setting in describe_settings(driver):
        sentences = [setting.description]
        if setting.choices:
            sentences.append(f"One of: {', '.join(setting.choices)}")
        if setting.secret:
            sentences.append(f"Also read from {secret_variable(driver, setting.key)}")
        default = "(required)" if setting.required else setting.default.replace(",", ", ")
        rows.add_row(setting.key, default, ". ".join(filter(None, sentences)))
    return rows


@drivers.command()
def check(
    name: Annotated[str, typer.Argument(metavar="NAME")],
    pairs: SetOption = None,
    seconds: Annotated[
        float, typer.Option(metavar="S", min=2, max=600, help="How long to stream.")
    ] = SECONDS,
    emulated: Annotated[bool, typer.Option("--emulated", help="Connect it to its emulator.")] = False,
    as_json: JsonFlag = False,
) -> None:
    """Run the conformance kit on a driver and its device."""
    with reporting(as_json) as report, ExitStack() as held:
        driver = find_drivers().named(name)
        settings = held.enter_context(emulator_of(name)()).settings if emulated else {}
        checks = check_driver(driver, configure(driver, settings | parse_settings(pairs)).settings, seconds)
        failed = [check for check in checks if not check.passed]
        report.facts |= {"driver": name, "passed": not failed, "checks": list(map(asdict, checks))}
        report.lines += [f"{'pass' if c.passed else 'FAIL'}  {c.name:<12} {c.detail}" for c in checks]
        if failed:
            raise GameError(
                f"{name} does not pass. " + " ".join(f"{c.name}: {c.detail.rstrip('.')}." for c in failed)
            )
        report.lines.append(f"\n{name} conforms on its emulator." if emulated else f"\n{name} conforms.")


@drivers.command()
def secret(
    name: Annotated[str, typer.Argument(metavar="NAME")],
    forget: Annotated[bool, typer.Option("--forget", help="Remove it from the keyring.")] = False,
    as_json: JsonFlag = False,
) -> None:
    """Keep a driver's secret in the system's keyring, so that nobody has to type it."""
    with reporting(as_json) as report:
        driver = find_drivers().named(name)
        if not (keys := [setting.key for setting in describe_settings(driver) if setting.secret]):
            raise GameError(f"The {name} driver has no secret.")
        for key in keys:
            given = os.environ.get(secret_variable(driver, key))
            keep_secret(name, key, None if forget else given or typer.prompt(key, hide_input=True, err=True))
        report.facts["kept"] = [] if forget else keys
        report.lines.append(f"The keyring {'no longer' if forget else 'now'} holds {', '.join(keys)}.")


@drivers.command()
def add(wheel: Annotated[Path, typer.Argument(metavar="FILE.whl")], as_json: JsonFlag = False) -> None:
    """Add a vendor's plugin for this account. It is a program, so add only one that you trust."""
    with reporting(as_json) as report:
        plugin, offered = add_plugin(wheel)
        report.facts |= {"plugin": plugin.name, "version": plugin.version, "drivers": offered}
        report.lines.append(f"Added {plugin.name} {plugin.version}, which offers: {', '.join(offered)}.")


@drivers.command()
def remove(name: Annotated[str, typer.Argument(metavar="PLUGIN")], as_json: JsonFlag = False) -> None:
    """Remove a plugin that was added."""
    with reporting(as_json) as report:
        added = {plugin.name: plugin for plugin in added_plugins()}
        if name not in added:
            raise GameError(f"No plugin named {name!r} was added. Added: {', '.join(added) or 'none'}.")
        remove_plugin(added[name])
        report.facts["removed"] = name
        report.lines.append(f"Removed {name}.")


drivers.command()(emulate)
