"""Lists the content that a player has met, to tell whether a session showed them something new."""

from collections.abc import Sequence

from ..flashing.run import RunRecord
from .awards import Award


def met(runs: Sequence[RunRecord], awards: Sequence[Award], scenes: Sequence[str]) -> list[str]:
    """The ids of the games, tiers, guardians, scenes and collectables met. `scenes` are stages with one.

    A collectable is met when it is won. A voyage is only a new seed, and a thing that grows is not new.
    """
    ids = [f"game:{run.game}" for run in runs if run.game]
    ids += [f"tier:{run.game}/{run.tier}" for run in runs if run.tier]
    ids += [f"guardian:{run.guardian}" for run in runs if run.guardian]
    ids += [f"scene:{run.stage_id}" for run in runs if run.stage_id in scenes]
    ids += [f"{award.kind}:{award.key}" for award in awards if award.kind in ("thing", "card", "path")]
    return list(dict.fromkeys(ids))
