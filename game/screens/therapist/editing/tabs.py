"""What the profile editor offers, in a therapist's words, tab by tab."""

from dataclasses import dataclass

from .....assets.language import _
from .....decoding.settings import DecoderName
from ....profiles.editing import OFFERS, RATINGS
from ....rules.games.table import CHOSEN_GAMES
from ....wording import game_name
from ...toolkit.drawing.theme import THEMES
from .fields import Field

LEVELS_TAB = "levels"


@dataclass(frozen=True)
class Tab:
    title: str
    fields: list[Field]


def editor_tabs() -> dict[str, Tab]:
    """The editor's tabs by id, in the language of the moment."""
    return {
        "sessions": Tab(_("Sessions"), _session_fields()),
        LEVELS_TAB: Tab(_("Levels"), []),
        "difficulty": Tab(_("Difficulty"), _difficulty_fields()),
        "games": Tab(_("Games"), _game_fields()),
        "playing": Tab(_("Turns"), _playing_fields()),
        "seeing": Tab(_("Seeing"), _seeing_fields()),
        "advancing": Tab(_("Advancing"), _advancing_fields()),
        "tasks": Tab(_("Before and after"), _task_fields()),
        "course": Tab(_("Course"), _course_fields()),
        "look": Tab(_("Look and signal"), _look_fields()),
    }


def _session_fields() -> list[Field]:
    return [
        Field("title", _("Title"), _("The name that you and the player see."), "text"),
        Field("description", _("Description"), _("A line for the list of profiles."), "text"),
        Field(
            "daily_minutes",
            _("Minutes a day"),
            _("Calibration counts too. A session ends within five minutes of them."),
            hint=_("no limit"),
        ),
        Field(
            "break_every_minutes",
            _("Break every, minutes"),
            _("A break falls between runs, unless that is two minutes late."),
            hint=_("no breaks"),
        ),
        Field("break_s", _("Break, seconds"), _("The player can cut it short."), hint="30"),
        Field(
            "sessions_a_week",
            _("Sessions a week"),
            _("The caseload compares with this. The game never insists."),
            hint=_("no plan"),
        ),
        Field(
            "tutorial",
            _("How to play"),
            _("A new player gets a lesson on the ring, or in a profile of drills, four pages."),
            choices={_("Skip"): False, _("Show"): True},
        ),
    ]


def _difficulty_fields() -> list[Field]:
    controllers = {
        _("Fixed"): "fixed",
        _("Target success rate"): "success-rate",
        "Arvaneh 2019": "arvaneh",
        _("Iterative learning"): "ilc",
        _("Random"): "random",
    }
    return [
        Field(
            "training.controller.name",
            _("Controller"),
            _("Sets each run's repetitions from the run before. Fewer are harder."),
            choices=controllers,
        ),
        Field(
            "training.controller.success_rate",
            _("Success rate, %"),
            _("What the target success rate aims for."),
            "percent",
            hint="80",
        ),
        Field(
            "training.repetitions",
            _("Repetitions at first"),
            _("How often each row, column or cell flashes for one letter."),
            hint=_("each level's"),
        ),
        Field(
            "training.controller.fewest",
            _("Fewest repetitions"),
            _("The hardest that a level may become."),
            hint="1",
        ),
        Field(
            "training.controller.most",
            _("Most repetitions"),
            _("The easiest, and slowest, that it may become."),
            hint="100",
        ),
        Field(
            "carry_repetitions",
            _("A new level starts"),
            _("Carrying over spares weak and strong players a few runs."),
            choices={_("At the first repetitions"): False, _("Where the last left off"): True},
        ),
    ]


def _game_fields() -> list[Field]:
    offers = [
        Field(
            OFFERS + game,
            game_name(game),
            _("A lantern whose own game is not on offer is lit with the others."),
            choices={_("On offer"): True, _("Not on offer"): False},
        )
        for game in CHOSEN_GAMES
    ]
    return [
        Field(
            "pace_days",
            _("Pace, days"),
            _("Games, tiers and lanterns open over this many days of play. Empty it to switch that off."),
            hint=_("no pacing"),
        ),
        Field(
            "home",
            _("Home"),
            _("Where prizes live, and stars are spent."),
            choices={_("An isle"): None, _("A harbour town"): "harbour"},
        ),
        *offers,
    ]


def _playing_fields() -> list[Field]:
    return [
        Field(
            "hands_free",
            _("Moves"),
            _("Hands-free, the player chooses among cells that flash, and pages turn by themselves."),
            choices={_("The player picks"): False, _("Hands-free"): True},
        ),
        Field(
            "reads",
            _("Word spells"),
            _("A player who does not read puts pictures together."),
            choices={_("With letters"): True, _("With pictures"): False},
        ),
        Field(
            "calm",
            _("Look"),
            _("The calm look is for adults, and has no mascot."),
            choices={_("The player's choice"): None, _("Calm"): True, _("Playful"): False},
        ),
        Field(
            "count_every",
            _("Counting, turns"),
            _("About one turn in this many asks how often the target lit up. A right answer opens a chest."),
            hint=_("never"),
        ),
        _spot_field(
            _("One game in this many has all its pictures in one place, where looking alone cannot help.")
        ),
        Field(
            "training.controller.fastest_ms",
            _("Fastest pace, ms"),
            _("From flash to flash. At the fewest repetitions, the pace climbs to this."),
            hint=_("does not climb"),
        ),
        Field(
            "training.controller.most_cells",
            _("Most cells"),
            _("6 to 12. At the fewest repetitions, more cells flash, up to this."),
            hint=_("does not climb"),
        ),
        Field(
            "training.controller.most_distractors",
            _("Most distractors"),
            _("0 to 6. No level has more, and at the fewest repetitions they rise to this."),
            hint=_("does not climb"),
        ),
    ]


def _spot_field(help_text: str) -> Field:
    return Field("spot_every", _("The spot, games"), help_text, hint=_("only when needed"))


def _course_fields() -> list[Field]:
    labels = {"patient": _("Ask the player"), "parent": _("Ask a parent"), "teacher": _("Ask a teacher")}
    told = _("A question for each week, which is answered from 1, not at all, to 10, very.")
    return [
        Field(
            "check_ups",
            _("Check-ups"),
            _("Two at the start, one half-way and one at the end. A player keeps the length of their first."),
            choices={
                _("Only when ordered"): None,
                _("Full, 11 minutes"): "full",
                _("Short, 6 minutes"): "short",
            },
        ),
        *(
            Field(f"{RATINGS}.{rater}.{index}", label, "" if index else told, "text", _("no question"))
            for rater, label in labels.items()
            for index in range(2)
        ),
    ]


def _seeing_fields() -> list[Field]:
    return [
        Field(
            "board_side",
            _("Side"),
            _("For neglect or hemianopia: the board, the words and the buttons all lie on this side."),
            choices={_("The middle"): "middle", _("The left half"): "left", _("The right half"): "right"},
        ),
        Field(
            "board_scale",
            _("Size, %"),
            _("40 to 100, of the screen's."),
            "percent",
            hint=_("as large as fits"),
        ),
        Field(
            "board_offset_x",
            _("To the right, %"),
            _("-30 to 30, of the screen's width."),
            "percent",
            hint="0",
        ),
        Field("board_offset_y", _("Upward, %"), _("-30 to 30, of the screen's height."), "percent", hint="0"),
        Field(
            "cue_s",
            _("Cue, seconds"),
            _("The time to find the target before the flashes."),
            hint=_("each level's"),
        ),
        Field(
            "neglected_side",
            _("Neglected side"),
            _("A bright bar and an arrow draw the eyes to this side of every board."),
            choices={_("Neither"): None, _("The left"): "left", _("The right"): "right"},
        ),
        Field(
            "move_targets",
            _("Targets"),
            _("The board moves from the other half to the neglected one, as that side succeeds."),
            choices={_("Stay in place"): None, _("Move toward that side"): True},
        ),
        _spot_field(_("1 plays every game in one spot, which needs no search and no movement of the eyes.")),
    ]


def _advancing_fields() -> list[Field]:
    return [
        Field(
            "training.runs",
            _("Wins to advance"),
            _("Won runs that clear a level, for every level. Lanterns that are lit stay lit."),
            hint=_("one for each word"),
        ),
        Field(
            "training.pass_accuracy",
            _("Right to win, %"),
            _("A run with this much right is won."),
            "percent",
            hint=_("one letter"),
        ),
        Field(
            "training.pass_stars",
            _("Stars to win"),
            _("1 to 3. Lets a player with a weak signal advance by effort."),
            hint=_("stars do not win"),
        ),
        Field(
            "training.step_back_after",
            _("Losses to step back"),
            _("After this many in a row, the level before is played again."),
            hint=_("never"),
        ),
        Field(
            "training.feedback",
            _("Feedback"),
            _("Alternating lets the report compare on with off. Stars are earned only while feedback is on."),
            choices={_("On"): True, _("Off"): False, _("Alternating"): "alternating"},
        ),
    ]


def _task_fields() -> list[Field]:
    dots = {
        _("No"): None,
        _("Short, 2 minutes"): "dots-short",
        _("Noble 2023, 4 minutes"): "dots-noble",
        _("Arvaneh 2019, 4 minutes"): "dots-arvaneh",
    }
    return [
        Field(
            "dots",
            _("Moving dots"),
            _("Accuracy and response time, before and after the training. The reports compare them."),
            choices=dots,
        ),
        Field(
            "ratings",
            _("Ratings"),
            _("Tiredness, alertness, boredom and tired eyes, before and after."),
            choices={_("No"): None, _("Yes"): "ratings"},
        ),
        Field(
            "workload",
            _("Workload"),
            _("NASA-TLX, after the training."),
            choices={_("No"): None, _("Yes"): "nasa-tlx"},
        ),
        Field(
            "tasks_every_days",
            _("Every, days"),
            _("In the first session, and then once this many days have passed."),
            hint=_("every session"),
        ),
    ]


def _look_fields() -> list[Field]:
    themes = {_("The player's choice"): None} | {_(theme.title): name for name, theme in THEMES.items()}
    decoders: dict[str, DecoderName] = {
        _("Blend"): "blend",
        _("Riemannian"): "riemann",
        _("LDA"): "lda",
        _("xDAWN and LDA"): "xdawn-lda",
        _("Highest peak"): "peak",
    }
    return [
        Field(
            "words",
            _("Words"),
            _("In any alphabet. Letter boards are refilled to hold them."),
            "words",
            hint=_("each level's"),
        ),
        Field(
            "alphabet",
            _("Alphabet"),
            _("The letters that fill the rest of those boards."),
            "text",
            hint=_("the words' own letters"),
        ),
        Field("theme", _("Colours"), _("A theme here overrides the player's own."), choices=themes),
        Field(
            "flash_ms",
            _("Flash, ms"),
            _("For every level. A pace that is unsafe is refused."),
            hint=_("each level's"),
        ),
        Field("gap_ms", _("Gap, ms"), _("From the end of one flash to the next."), hint=_("each level's")),
        Field(
            "mode",
            _("Calibration"),
            _("With a single stimulus only the target blinks, which is easier."),
            choices={_("Ordinary"): "ordinary", _("Single stimulus"): "single-stimulus"},
        ),
        Field(
            "decoder.name",
            _("Decoder"),
            _("The blend reads most people best."),
            choices=decoders,
        ),
    ]
