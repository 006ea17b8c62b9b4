from pathlib import Path

from . import animals, emblems, sceneries, sounds, things
from .pen import drawings

FOLDER = Path(__file__).parents[1]

for module, folder in ((animals, "pictures"), (things, "pictures"), (emblems, "emblems")):
    for name, image in drawings(module):
        image.save(FOLDER / folder / f"{name}.png", optimize=True)
for name, scenery in sceneries.ALL.items():
    scenery().save(FOLDER / "sceneries" / f"{name}.jpg", quality=92, subsampling=0)
for name, notes in sounds.ALL.items():
    sounds.write(FOLDER / "sounds" / f"{name}.wav", notes)
