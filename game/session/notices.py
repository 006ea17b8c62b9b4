"""What a session tells the player on the way."""

from ...assets.language import mark_aloud

BLINKS = mark_aloud("Blinks seem to follow your flashes. They do not count, so save them for the pauses.")


class Notices(list[str]):
    """A session's notices, in order. Each is shown once, before the next run."""

    _shown = 0

    def add(self, notice: str | None) -> None:
        """Add a notice, unless it has been given already."""
        if notice and notice not in self:
            self.append(notice)

    def take_unshown(self) -> tuple[str, ...]:
        """The notices that have not been shown yet. They now count as shown."""
        unshown = tuple(self[self._shown :])
        self._shown = len(self)
        return unshown
