"""Which games get quests."""

from datetime import date, timedelta

import pytest
from mindspell.game.rules.progress.quests import quest_award, quest_on
from profiles import FIVE


@pytest.mark.parametrize("count", range(1, len(FIVE) + 1))
def test_the_games_of_a_profile_take_turns_at_the_quests(count):
    games = FIVE[:count]
    days = [date(2026, 1, 1) + timedelta(days=number) for number in range(5 * count)]
    quests = [quest_on(day, games, [], list(map(quest_award, days[:done]))) for done, day in enumerate(days)]
    assert [quest.game for quest in quests if quest.kind == "game"] == [*games, *games]
