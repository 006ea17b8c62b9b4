"""Turns a report's page into a PDF."""

import base64
from io import BytesIO
from pathlib import Path

import matplotlib
from matplotlib.ft2font import FT2Font
from xhtml2pdf import pisa

from ...assets.language import _
from ..errors import GameError

# It has the Latin, Greek and Cyrillic letters, and comes with matplotlib.
_FONTS = {"normal": "DejaVuSans.ttf", "bold": "DejaVuSans-Bold.ttf"}
_FOLDER = Path(matplotlib.get_data_path(), "fonts", "ttf")


def fonts() -> dict[str, str]:
    """The font's data address, by its weight."""
    encoded = {weight: base64.b64encode((_FOLDER / file).read_bytes()) for weight, file in _FONTS.items()}
    return {weight: f"data:font/ttf;base64,{data.decode()}" for weight, data in encoded.items()}


def pdf_of(page: str) -> bytes:
    """The page as a PDF. One with a letter that the font lacks is refused, as that would print as a box."""
    printable = FT2Font(str(_FOLDER / _FONTS["normal"])).get_charmap()
    if lacking := sorted(each for each in set(page) if ord(each) not in printable and each.isalnum()):
        message = _("A PDF cannot show these letters: {letters}. Save the report as HTML, and print that.")
        raise GameError(message.format(letters=" ".join(lacking[:10])))
    # With any other capacity, the patient's page would pass through a temporary file.
    pisa.CreatePDF(page, pdf := BytesIO(), raise_exception=True, capacity=-1)
    return pdf.getvalue()
