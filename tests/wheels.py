"""Makes plugins' wheels, good and bad, without a build tool."""

from base64 import urlsafe_b64encode
from hashlib import sha256
from pathlib import Path
from zipfile import ZipFile

EXAMPLE = (Path(__file__).parents[1] / "docs/example-plugin/example_plugin.py").read_text(encoding="utf-8")


def make_wheel(folder, name="acme", version="1.0", tag="py3-none-any", source=EXAMPLE, about="", files=()):
    """`about` is more lines of metadata. `files` are added, or take the place of those that it would hold."""
    info = f"{name}-{version}.dist-info"
    texts = {
        f"{name}_eeg.py": source,
        f"{info}/METADATA": f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n{about}\n",
        f"{info}/WHEEL": f"Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: {tag}\n",
        f"{info}/entry_points.txt": f"[mindspell.drivers]\n{name} = {name}_eeg\n",
    } | dict(files)
    wheel = folder / f"{name}-{version}-{tag}.whl"
    record = f"{info}/RECORD,,\n"
    with ZipFile(wheel, "w") as archive:
        for path, text in texts.items():
            archive.writestr(path, data := text.encode())
            digest = urlsafe_b64encode(sha256(data).digest()).decode().rstrip("=")
            record += f"{path},sha256={digest},{len(data)}\n"
        archive.writestr(f"{info}/RECORD", record)
    return wheel
