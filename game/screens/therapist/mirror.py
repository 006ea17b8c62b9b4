"""The live view's picture of the player's board and ring. It does not flash."""

from ...records.sessions.live import LiveBoard
from ..play.field.ring import RingView
from ..play.lens import face_of
from ..toolkit.canvas import Canvas
from ..toolkit.drawing.theme import Ink

_LARGEST_PITCH = 130


def draw_mirror(canvas: Canvas, board: LiveBoard, x: float, y: float, width: float, height: float) -> None:
    """Draw the board or the spot within this box, with the ring around the target."""
    if board.counted:
        side = 0.8 * min(width, height)
        canvas.disc(x, y, side, Ink.BACKGROUND)
        box = 0.7 * side / len(board.counted)
        for number, picture in enumerate(board.counted):
            canvas.glyph(face_of(picture), x + box * (number - (len(board.counted) - 1) / 2), y, box)
        _mark(canvas, board, (x, y), side)
        return
    pitch = min(
        width / max(map(len, board.rows), default=1), height / max(len(board.rows), 1), _LARGEST_PITCH
    )
    places = {
        cell: (x + pitch * (column - (len(row) - 1) / 2), y + pitch * (number - (len(board.rows) - 1) / 2))
        for number, row in enumerate(board.rows)
        for column, cell in enumerate(row)
        if cell
    }
    for cell, place in places.items():
        canvas.panel(*place, 0.86 * pitch, 0.86 * pitch, Ink.RAISED, radius=pitch / 8)
        canvas.glyph(board.faces.get(cell, cell), *place, 0.78 * pitch)
    if board.target in places:
        _mark(canvas, board, places[board.target], 1.08 * pitch)


def _mark(canvas: Canvas, board: LiveBoard, place: tuple[float, float], diameter: float) -> None:
    if board.charge is None:
        canvas.disc(*place, diameter, Ink.ACCENT, outline=4)
    else:
        RingView(canvas, place, diameter, board.charge, is_cased=True)
