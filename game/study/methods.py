"""The methods sheet: what was run and how it was analysed, from the sessions' own records."""

from collections import Counter
from collections.abc import Sequence
from importlib.metadata import version

from ...decoding.measures import erp
from ...decoding.settings import DecoderSettings
from ..records.database.store import Store
from ..records.players.enrolment import Enrolment
from ..rules.schema.profile import Profile
from ..rules.schema.stage import Stage
from ..rules.schema.tasks import DotsLevel, Questionnaire, TaskLevel
from ..wording import counted
from .cohort import EVERYONE, Cohort
from .measures import Comparisons, Measured
from .statistics import MOST_FOR_EXACT_P
from .training import MOST_POWER_SDS, WORST_DOTS_ACCURACY

_LIBRARIES = ("mindspell", "pingouin", "scipy", "numpy", "scikit-learn", "pyriemann")
_ORIGINS = {
    "simulation": ["These sessions are simulated: no person was recorded."],
    "recording": ["The EEG was played from files, and did not respond to the flashes."],
}
_STATISTICS = (
    "Each test takes one value for each player and cell, leaves out a player who lacks one, and a group of "
    "one. Tests are two-sided. ANOVAs weigh groups by their size, and are corrected after Greenhouse and "
    "Geisser where a repeated factor has more than two levels. With two repeated factors, the terms that "
    "hold both are tested on difference scores. Effect sizes are partial eta squared, Cohen's dz (the mean "
    "difference over its standard deviation) and the correlation itself. A correlation is Spearman's where "
    "Shapiro and Wilk's test rejects the normality of either variable at 0.05, and otherwise Pearson's. "
    f"Spearman's p is exact for up to {MOST_FOR_EXACT_P} players. "
    "p is uncorrected for the number of tests, as in the papers; Holm's p allows for the others in its "
    "table."
)


def sheet(store: Store, cohort: Cohort, measured: list[Measured], excludes: bool) -> dict[str, list[str]]:
    """Paragraphs by heading."""
    profile = cohort.profile
    headsets = Counter(session.headset for session in measured if session.headset)
    recorded = [f"{headset} ({counted(count, 'session')})" for headset, count in headsets.items()]
    return {
        "Participants": [
            *_ORIGINS.get(cohort.origin, ()),
            _allocation(store, cohort),
            _counting(cohort, excludes),
        ],
        "Procedure": [
            *(f"Before: {_task(task)}" for task in profile.before),
            *_stages(cohort),
            *(
                f"After: {task.title}, as before." if task in profile.before else f"After: {_task(task)}"
                for task in profile.after
            ),
        ],
        "Recording and decoding": [
            f"Recorded with {'; '.join(recorded)}. Durations were rounded to whole frames of the display.",
            *_decoders(profile),
            *sorted({remark for session in measured for remark in session.remarks}),
        ],
        "Measures": _measures(Comparisons.of(cohort), profile),
        "Statistics": [_STATISTICS],
        "Software": [", ".join(f"{name} {version(name)}" for name in _LIBRARIES) + "."],
    }


def _allocation(store: Store, cohort: Cohort) -> str:
    began = f"{counted(len(cohort.allocated), 'player')} began {cohort.study}."
    enrolment = Enrolment(store, cohort.study)
    if cohort.in_turn:
        turns = ", ".join(
            f"{arm.name} ({counted(arm.sessions or 1, 'session')})" for arm in cohort.profile.arms
        )
        return f"{began} The conditions were planned in this order: {turns}."
    if not cohort.profile.arms:
        return began
    if cohort.origin == "simulation" and not enrolment.randomisation():
        return f"{began} They were not randomised."
    sentences = [began]
    arms = {participant.player_id: participant.arm for participant in enrolment.everyone()}
    chosen = sum(arms.get(player) != arm for player, arm in cohort.allocated.items())
    if randomisation := enrolment.randomisation():
        sentences.append(
            f"{len(enrolment.everyone())} were randomised to the arms {', '.join(randomisation.arms)} "
            f"in permuted blocks of {randomisation.block_size}, with the seed {randomisation.seed}."
        )
    if chosen:
        sentences.append(f"For {chosen}, the arm was chosen and not randomised.")
    sentences.append("No player's screen named the arm.")
    return " ".join(sentences)


def _counting(cohort: Cohort, excludes: bool) -> str:
    if cohort.in_turn:
        sentences = ["Every completed session counts."]
    else:
        sentences = ["Each player's first completed session counts."]
    if excludes:
        sentences.append(
            f"A player is excluded for a dot-motion accuracy of {WORST_DOTS_ACCURACY:.0%} or less in either "
            f"phase, or a non-target power over all stages that lies more than {MOST_POWER_SDS} SD from the "
            "mean of all who completed."
        )
    sentences.append(f"Left out: {counted(len(cohort.excluded), 'player')}.")
    return " ".join(sentences)


def _task(level: TaskLevel) -> str:
    if isinstance(level, Questionnaire):
        asked = (
            f"“{question.text}” ({question.lowest} {question.low} to {question.highest} {question.high})"
            for question in level.questions
        )
        return f"{level.title}, which asks {'; '.join(asked)}."
    assert isinstance(level, DotsLevel)
    step = f"a step every {level.step_ms:g} ms" if level.step_ms else "a step in every frame"
    paragraph = (
        f"{level.title}, {counted(level.trials, 'trial')}. {level.dots} dots of {level.dot_deg:g}° "
        f"({level.dot_colour} on {level.background}) moved in {level.aperture_deg:g}° at "
        f"{level.speed_deg_s:g}°/s, with {step}: at random for "
        f"{_either(level.intervals_s, 'g')} s, and then for {level.coherent_s:g} s "
        f"with {_either(level.coherences, '.0%')} going left or right."
    )
    if level.practice:
        paragraph += (
            f" Its first showing followed {counted(len(level.practice), 'practice block')} of "
            f"{level.practice_trials}, with feedback."
        )
    return paragraph


def _either(values: Sequence[float], form: str) -> str:
    *others, last = (f"{value:{form}}" for value in values)
    return " or ".join(filter(None, (", ".join(others), last)))


def _stages(cohort: Cohort) -> list[str]:
    """A paragraph for each stage, or for each arm's version of it where they differ."""
    paragraphs = []
    for index in range(len(cohort.profile.stages)):
        versions: dict[str, list[str]] = {}
        for arm in cohort.arms:
            for stage in cohort.profiles[arm].stages[index : index + 1]:
                versions.setdefault(_stage(stage), []).append(arm)
        kind = cohort.profile.stages[index].kind.capitalize().replace("After", "After training")
        named = len(versions) > 1 and cohort.arms != [EVERYONE]
        for text, arms in versions.items():
            heading = f"{kind} ({', '.join(arms)})" if named else kind
            paragraphs.append(f"{heading}: {text}")
    return paragraphs


def _stage(stage: Stage) -> str:
    level = stage.level
    controller = stage.controller
    words = stage.words or level.words
    count = stage.random_targets or level.random_targets
    targets = f"{count} random targets" if count and not stage.words else ", ".join(words) or "free spelling"
    runs = f"{counted(stage.run_count, 'run')} of {targets}"
    parts = [
        f"up to {runs}" if stage.kind == "evaluation" else runs,
        f"{len(level.layout.symbols)} symbols in {len(level.groups)} groups",
        f"a {level.flash_ms:g} ms flash and a {level.gap_ms:g} ms gap",
        counted(stage.repetitions, "repetition"),
    ]
    if level.colours.flash and level.colours.symbol:
        parts.append(f"{level.colours.flash} flashes on {level.colours.symbol} symbols")
    if controller.name == "arvaneh":
        parts.append(f"then the controller arvaneh, halves rounded {controller.round_halves}")
    elif controller.name != "fixed":
        parts.append(f"then the controller {controller.name}")
    if stage.skip_last_run_at:
        parts.append(f"no last run if the others sum to {stage.skip_last_run_at} repetitions")
    if stage.mode == "single-stimulus":
        parts.append("only the target flashing")
    if stage.compare_calibrations:
        parts.append("the two decoders in blind random order")
    if stage.refit_below:
        parts.append(f"a refit after a run under {stage.refit_below:.0%}")
    if stage.feedback == "alternating":
        parts.append("alternating feedback.")
    else:
        parts.append("feedback." if stage.gives_feedback(0) else "no feedback.")
    return "; ".join(parts)


def _decoders(profile: Profile) -> list[str]:
    used = [profile.peak if stage.scored_by_peak else profile.decoder for stage in profile.stages]
    return [_decoder(decoder) for decoder in dict.fromkeys(used)]


def _decoder(decoder: DecoderSettings) -> str:
    low_hz, high_hz = decoder.band_hz
    start_ms, end_ms = decoder.window_ms
    paragraph = (
        f"The decoder {decoder.name} used {', '.join(decoder.channels) or 'all channels'}, a causal "
        f"Butterworth band-pass of order {decoder.filter_order} from {low_hz:g} to {high_hz:g} Hz, and "
        f"{start_ms:g} to {end_ms:g} ms at {decoder.feature_rate_hz:g} values a second."
    )
    if decoder.needs_calibration:
        paragraph += " It was fitted on single flashes, and a cell's scores were summed."
    return paragraph


def _measures(compares: Comparisons, profile: Profile) -> list[str]:
    cleaning = (
        f"filtered from {erp.BAND_HZ[0]:g} to {erp.BAND_HZ[1]:g} Hz (zero-phase Butterworth of order "
        f"{erp.ORDER}) and cut from -150 to 550 ms, less the mean before the flash. Epochs beyond "
        f"±{erp.REJECT_UV} µV, or across a break, were rejected."
    )
    paragraphs = []
    if any(isinstance(task, DotsLevel) for task in profile.before + profile.after):
        paragraphs.append(
            "A dot-motion trial is right if the first key during the coherent motion matches. Response "
            "times are the means of right trials, from the buffer swap to the key's event, and are tested "
            "as logarithms. Pre-stimulus alpha is the mean square at 7–12 Hz over the 500 ms before right "
            "trials, at C3, Cz, C4, P3, Pz and P4 against Fz."
        )
    if compares.training:
        paragraphs.append(
            f"The EEG was referenced to Fz, {cleaning} ERP power is each epoch's mean square from 150 to 550 "
            "ms at C3, Cz, C4, P3, Pz and P4. Non-target alpha is that at 7–12 Hz from 0 to 150 ms, without "
            "non-targets that follow a target. ERSP is at Pz, by Morlet wavelets, in dB against the time "
            "before the flash."
        )
    if compares.sizes:
        paragraphs.append("Accuracy after a cycle is the share of selections whose target then ranked first.")
    if compares.calibrations:
        paragraphs.append(
            "Offline, each decoder read every test block's recording through the filter used in play."
        )
    if compares.conditions:
        paragraphs.append(
            f"The forecast comes from {profile.forecast_folds or 'up to 5'} folds of consecutive calibration "
            "flashes, an epoch apart. For flashes it is the share that were put in their own class; for "
            "letters, the share that such scores would spell. Bits are Wolpaw's. A peak is the mean "
            "target's highest value from 250 to 550 ms, at the nearest electrode and with the headset's own "
            f"reference; the EEG was {cleaning}"
        )
    return paragraphs
