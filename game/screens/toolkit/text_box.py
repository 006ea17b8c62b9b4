"""A line of text that is being edited, with its caret, its selection and its undo."""

from collections.abc import Callable
from importlib import import_module

from arcade import key

from .canvas import Canvas
from .drawing.theme import Ink

_LONGEST_TEXT = 20_000
_JOINERS = "\u200c\u200d"


def load_editing() -> None:
    """Import the library ahead of the first box. That is too slow for the game's start, and for a frame."""
    import_module("prompt_toolkit.buffer")


class TextBox:
    """The editing is prompt_toolkit's. A `secret` is shown as dots, and cannot be copied."""

    def __init__(self, text: str = "", secret: bool = False) -> None:
        from prompt_toolkit.buffer import Buffer
        from prompt_toolkit.document import Document

        self._buffer = Buffer(document=Document(_one_line(text)))
        self._secret = secret
        self._first = 0
        self._is_typing = False
        self.index_at: Callable[[float], int] = lambda x: 0

    @property
    def text(self) -> str:
        return self._buffer.text

    @property
    def _selection(self) -> tuple[int, int]:
        start, end = self._buffer.document.selection_range()
        return start, end

    @property
    def selected(self) -> str:
        start, end = self._selection
        return "" if self._secret else self.text[start:end]

    def insert(self, text: str) -> None:
        """Put text in the selection's place. Letters that are typed in a row are undone together."""
        text = _one_line(text)
        is_letter = len(text) == 1 and not text.isspace()
        if not (is_letter and self._is_typing):
            self._buffer.save_to_undo_stack()
        self._buffer.cut_selection()
        self._buffer.insert_text(text[: max(_LONGEST_TEXT - len(self.text), 0)], fire_event=False)
        self._is_typing = is_letter

    def move(self, motion: int, select: bool = False) -> None:
        """Follow one of pyglet's motions, which include Backspace and Delete."""
        buffer = self._buffer
        document = buffer.document
        start, end = self._selection
        if motion in (key.MOTION_BACKSPACE, key.MOTION_DELETE):
            self._rub_out(backward=motion == key.MOTION_BACKSPACE)
            return
        caret = buffer.cursor_position
        leaves_selection = start < end and not select
        places = {
            key.MOTION_LEFT: start if leaves_selection else caret - 1,
            key.MOTION_RIGHT: end if leaves_selection else caret + 1,
            key.MOTION_PREVIOUS_WORD: caret + (document.find_previous_word_beginning() or -caret),
            key.MOTION_NEXT_WORD: caret + (document.find_next_word_beginning() or len(self.text)),
            **dict.fromkeys((key.MOTION_BEGINNING_OF_LINE, key.MOTION_BEGINNING_OF_FILE), 0),
            **dict.fromkeys((key.MOTION_END_OF_LINE, key.MOTION_END_OF_FILE), len(self.text)),
        }
        if motion in places:
            self.place(places[motion], select)

    def _rub_out(self, backward: bool) -> None:
        buffer = self._buffer
        start, end = self._selection
        buffer.save_to_undo_stack()
        self._is_typing = False
        buffer.cut_selection()
        if start == end:
            (buffer.delete_before_cursor if backward else buffer.delete)()

    def place(self, index: int, select: bool = False) -> None:
        buffer = self._buffer
        self._is_typing = False
        if not select:
            buffer.exit_selection()
        elif not buffer.selection_state:
            buffer.start_selection()
        buffer.cursor_position = min(max(index, 0), len(self.text))

    def select_all(self) -> None:
        self.place(0)
        self.place(len(self.text), select=True)

    def undo(self) -> None:
        self._is_typing = False
        self._buffer.undo()

    def redo(self) -> None:
        self._buffer.redo()

    def draw(self, canvas: Canvas, left: float, y: float, width: float, size: float) -> None:
        """Draw as much around the caret as fits."""
        text = "•" * len(self.text) if self._secret else self.text
        caret = self._buffer.cursor_position
        most = round(3 * width / size)
        first = max(min(self._first, caret), caret - most)
        while canvas.width_of(text[first:caret], size) > width:
            first += 1
        while first and len(text) - first < most and canvas.width_of(text[first - 1 :], size) <= width:
            first -= 1
        shown = text[first : first + most]
        while canvas.width_of(shown, size) > width:
            shown = shown[:-1]
        self._first = first

        def x_of(index: int) -> float:
            return left + canvas.width_of(shown[: max(index - first, 0)], size)

        start, end = map(x_of, self._selection)
        if end > start:
            canvas.block((start + end) / 2, y, end - start, 1.7 * size, Ink.CUE)
        canvas.text(shown, left, y, size, anchor="left", max_width=width + 8)
        canvas.block(x_of(caret) + 1, y, 2, 1.7 * size, Ink.ACCENT)
        self.index_at = lambda x: min(range(first, first + len(shown) + 1), key=lambda at: abs(x_of(at) - x))


def _one_line(text: str) -> str:
    """Line ends and tabs become spaces, so that pasted lines stay apart, and other codes are dropped."""
    spaced = " ".join(text.replace("\t", " ").splitlines())
    return "".join(
        letter for letter in spaced if letter.isprintable() or letter.isspace() or letter in _JOINERS
    )
