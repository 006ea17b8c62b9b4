"""Text that is being edited, with its caret, its selection and its undo."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from importlib import import_module

from arcade import key

from .canvas import Canvas
from .drawing.theme import Ink

_LONGEST_TEXT = 20_000
_LONGEST_ROW = 300
_JOINERS = "\u200c\u200d"


def load_editing() -> None:
    """Import the library ahead of the first box. That is too slow for the game's start, and for a frame."""
    import_module("prompt_toolkit.buffer")


class TextBox:
    """The editing is prompt_toolkit's. A `secret` is shown as dots, and cannot be copied."""

    def __init__(self, text: str = "", secret: bool = False) -> None:
        from prompt_toolkit.buffer import Buffer
        from prompt_toolkit.document import Document

        self._buffer = Buffer(document=Document(self._tidied(text)))
        self._secret = secret
        self._first = 0
        self._is_typing = False
        self.index_at: Callable[[float, float], int] = lambda x, y: 0

    @staticmethod
    def _tidied(text: str) -> str:
        return _one_line(text)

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
        text = self._tidied(text)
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
        self.index_at = lambda x, y: min(
            range(first, first + len(shown) + 1), key=lambda at: abs(x_of(at) - x)
        )


class LinesBox(TextBox):
    """Text of several lines, which wrap at the box's width."""

    _row_y = 0.0
    _caret_at = 0.0, 0.0

    @staticmethod
    def _tidied(text: str) -> str:
        return "\n".join(map(_one_line, f"{text}.".splitlines()))[:-1]

    def move(self, motion: int, select: bool = False) -> None:
        document = self._buffer.document
        steps = {
            key.MOTION_BEGINNING_OF_LINE: document.get_start_of_line_position(),
            key.MOTION_END_OF_LINE: document.get_end_of_line_position(),
        }
        if motion in steps:
            self.place(self._buffer.cursor_position + steps[motion], select)
        else:
            super().move(motion, select)

    def move_by_rows(self, rows: int, select: bool) -> None:
        """Move the caret down, or up, from where it was last drawn."""
        x, y = self._caret_at
        self.place(self.index_at(x, y + rows * self._row_y), select)

    def draw_lines(
        self, canvas: Canvas, left: float, top: float, width: float, rows: int, size: float
    ) -> None:
        """Draw so many rows around the caret's. `top` is the middle of the first."""
        text = self.text
        spans = list(self._spans(lambda part: canvas.width_of(part, size) <= width))
        caret = self._buffer.cursor_position
        caret_row = max(row for row, span in enumerate(spans) if span.start <= caret)
        self._first = first = max(min(self._first, caret_row), caret_row - rows + 1)
        self._row_y = step = 1.8 * size

        def x_of(span: range, index: int) -> float:
            return left + canvas.width_of(text[span.start : min(max(index, span.start), span.stop)], size)

        for row, span in enumerate(spans[first : first + rows]):
            y = top + step * row
            start, end = (x_of(span, index) for index in self._selection)
            if end > start:
                canvas.block((start + end) / 2, y, end - start, step, Ink.CUE)
            canvas.text(text[span.start : span.stop], left, y, size, anchor="left", max_width=width + 20)
        self._caret_at = x_of(spans[caret_row], caret) + 1, top + step * (caret_row - first)
        canvas.block(*self._caret_at, 2, 1.7 * size, Ink.ACCENT)

        def index_at(x: float, y: float) -> int:
            span = spans[min(max(first + round((y - top) / step), 0), len(spans) - 1)]
            return min(range(span.start, span.stop + 1), key=lambda index: abs(x_of(span, index) - x))

        self.index_at = index_at

    def _spans(self, fits: Callable[[str], bool]) -> Iterator[range]:
        """The indices of each row's text. A row ends at a space, unless one word is too wide for it."""
        start = 0
        for line in self.text.split("\n"):
            while (length := _fitting(line, fits)) < len(line):
                space = line.rfind(" ", 0, length + 1)
                end, taken = (space, space + 1) if space > 0 else (max(length, 1),) * 2
                yield range(start, start + end)
                start += taken
                line = line[taken:]
            yield range(start, start + len(line))
            start += len(line) + 1


def _fitting(line: str, fits: Callable[[str], bool]) -> int:
    """How many of a line's first letters fit."""
    return bisect_left(range(min(len(line), _LONGEST_ROW)), True, key=lambda at: not fits(line[: at + 1]))


def _one_line(text: str) -> str:
    """Line ends and tabs become spaces, so that pasted lines stay apart, and other codes are dropped."""
    spaced = " ".join(text.replace("\t", " ").splitlines())
    return "".join(
        letter for letter in spaced if letter.isprintable() or letter.isspace() or letter in _JOINERS
    )
