"""Which games get quests."""

from datetime import date, timedelta

import pytest
from mindspell.game.rules.flashing.run import RunRecord
from mindspell.game.rules.progress.quests import quest_award, quest_on
from profiles import SIX


@pytest.mark.parametrize("count", range(1, len(SIX) + 1))
def test_the_games_of_a_profile_take_turns_at_the_quests(count):
    games = SIX[:count]
    days = [date(2026, 1, 1) + timedelta(days=number) for number in range(5 * count)]
    first = RunRecord(stage="training", stage_name="A", target="A", repetitions=2, day=date(2025, 12, 1))
    awards = list(map(quest_award, days))
    quests = [quest_on(day, games, "🦔", [first], awards[:done]) for done, day in enumerate(days)]
    assert [quest.game for quest in quests if quest.kind == "game"] == [*games, *games]
