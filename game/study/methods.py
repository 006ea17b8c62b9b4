"""The methods sheet: what was run and how it was analysed, from the sessions' own records."""

from collections import Counter
from collections.abc import Sequence
from importlib.metadata import version

from ...decoding import erp
from ..records.enrolment import Enrolment
from ..records.store import Store
from ..rules.schema.profile import Profile
from ..rules.schema.stage import Stage
from ..rules.schema.tasks import DotsLevel, Questionnaire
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
    profile, headsets = cohort.profile, Counter(each.headset for each in measured if each.headset)
    recorded = [f"{headset} ({counted(count, 'session')})" for headset, count in headsets.items()]
    return {
        "Participants": [
            *_ORIGINS.get(cohort.origin, ()),
            _allocation(store, cohort),
            _counting(cohort, excludes),
        ],
        "Procedure": [
            *(f"Before: {_task(each)}" for each in profile.before),
            *_stages(cohort),
            *(
                f"After: {each.title}, as before." if each in profile.before else f"After: {_task(each)}"
                for each in profile.after
            ),
        ],
        "Recording and decoding": [
            f"Recorded with {'; '.join(recorded)}. Durations were rounded to whole frames of the display.",
            *_decoders(profile),
            *sorted({remark for each in measured for remark in each.remarks}),
        ],
        "Measures": _measures(Comparisons.of(cohort), profile),
        "Statistics": [_STATISTICS],
        "Software": [", ".join(f"{name} {version(name)}" for name in _LIBRARIES) + "."],
    }


def _allocation(store: Store, cohort: Cohort) -> str:
    said, enrolment = (
        f"{counted(len(cohort.allocated), 'player')} began {cohort.study}.",
        Enrolment(store, cohort.study),
    )
    if cohort.in_turn:
        turns = ", ".join(
            f"{arm.name} ({counted(arm.sessions or 1, 'session')})" for arm in cohort.profile.arms
        )
        return f"{said} The conditions were planned in this order: {turns}."
    if not cohort.profile.arms:
        return said
    if cohort.origin == "simulation" and not enrolment.randomisation():
        return f"{said} They were not randomised."
    arms = {each.player_id: each.arm for each in enrolment.everyone()}
    chosen = sum(arms.get(player) != arm for player, arm in cohort.allocated.items())
    if randomisation := enrolment.randomisation():
        said += (
            f" {len(enrolment.everyone())} were randomised to the arms {', '.join(randomisation.arms)} "
            f"in permuted blocks of {randomisation.block_size}, with the seed {randomisation.seed}."
        )
    return (
        said
        + f" For {chosen}, the arm was chosen and not randomised." * bool(chosen)
        + " No player's screen named the arm."
    )


def _counting(cohort: Cohort, excludes: bool) -> str:
    said = (
        "Every completed session counts."
        if cohort.in_turn
        else "Each player's first completed session counts."
    )
    rules = (
        f" A player is excluded for a dot-motion accuracy of {WORST_DOTS_ACCURACY:.0%} or less in either "
        f"phase, or a non-target power over all stages that lies more than {MOST_POWER_SDS} SD from the mean "
        "of all who completed."
    )
    return said + rules * excludes + f" Left out: {counted(len(cohort.excluded), 'player')}."


def _task(level: DotsLevel | Questionnaire) -> str:
    if isinstance(level, Questionnaire):
        asked = (
            f"“{each.text}” ({each.lowest} {each.low} to {each.highest} {each.high})"
            for each in level.questions
        )
        return f"{level.title}, which asks {'; '.join(asked)}."
    step = f"a step every {level.step_ms:g} ms" if level.step_ms else "a step in every frame"
    return (
        f"{level.title}, {counted(level.trials, 'trial')}. {level.dots} dots of {level.dot_deg:g}° "
        f"({level.dot_colour} on {level.background}) moved in {level.aperture_deg:g}° at "
        f"{level.speed_deg_s:g}°/s, with {step}: at random for "
        f"{_either(level.intervals_s, 'g')} s, and then for {level.coherent_s:g} s "
        f"with {_either(level.coherences, '.0%')} going left or right."
    ) + (
        f" Its first showing followed {counted(len(level.practice), 'practice block')} of "
        f"{level.practice_trials}, with feedback."
    ) * bool(level.practice)


def _either(values: Sequence[float], form: str) -> str:
    *others, last = (f"{each:{form}}" for each in values)
    return " or ".join(filter(None, (", ".join(others), last)))


def _stages(cohort: Cohort) -> list[str]:
    """A stage that differs between the arms is told for each."""
    told = []
    for index in range(len(cohort.profile.stages)):
        versions: dict[str, list[str]] = {}
        for arm in cohort.arms:
            for stage in cohort.profiles[arm].stages[index : index + 1]:
                versions.setdefault(_stage(stage), []).append(arm)
        kind = cohort.profile.stages[index].kind.capitalize().replace("After", "After training")
        named = len(versions) > 1 and cohort.arms != [EVERYONE]
        told += [kind + f" ({', '.join(arms)})" * named + f": {text}" for text, arms in versions.items()]
    return told


def _stage(stage: Stage) -> str:
    level, controller = stage.level, stage.controller
    words, count = stage.words or level.words, stage.random_targets or level.random_targets
    targets = f"{count} random targets" if count and not stage.words else ", ".join(words) or "free spelling"
    parts = [
        f"{'up to ' * (stage.kind == 'evaluation')}{counted(stage.run_count, 'run')} of {targets}",
        f"{len(level.layout.symbols)} symbols in {len(level.groups)} groups",
        f"a {level.flash_ms:g} ms flash and a {level.gap_ms:g} ms gap",
        counted(stage.repetitions, "repetition"),
    ]
    parts += [f"{level.colours.flash} flashes on {level.colours.symbol} symbols"] * bool(
        level.colours.flash and level.colours.symbol
    )
    if controller.name != "fixed":
        halves = f", halves rounded {controller.round_halves}" * (controller.name == "arvaneh")
        parts.append(f"then the controller {controller.name}{halves}")
    parts += [f"no last run if the others sum to {stage.skip_last_run_at} repetitions"] * bool(
        stage.skip_last_run_at
    )
    parts += ["only the target flashing"] * (stage.mode == "single-stimulus")
    parts += ["the two decoders in blind random order"] * stage.compare_calibrations
    parts += [f"a refit after a run under {stage.refit_below or 0:.0%}"] * bool(stage.refit_below)
    feedback = "alternating " if stage.feedback == "alternating" else "" if stage.gives_feedback(0) else "no "
    return "; ".join([*parts, f"{feedback}feedback."])


def _decoders(profile: Profile) -> list[str]:
    return [
        f"The decoder {each.name} used {', '.join(each.channels) or 'all channels'}, a causal Butterworth "
        f"band-pass of order {each.filter_order} from {each.band_hz[0]:g} to {each.band_hz[1]:g} Hz, and "
        f"{each.window_ms[0]:g} to {each.window_ms[1]:g} ms at {each.feature_rate_hz:g} values a second."
        + " It was fitted on single flashes, and a cell's scores were summed."
        * each.needs_calibration
        for each in dict.fromkeys(
            profile.peak if s.scored_by_peak else profile.decoder for s in profile.stages
        )
    ]


def _measures(compares: Comparisons, profile: Profile) -> list[str]:
    cleaning = (
        f"filtered from {erp.BAND_HZ[0]:g} to {erp.BAND_HZ[1]:g} Hz (zero-phase Butterworth of order "
        f"{erp.ORDER}) and cut from -150 to 550 ms, less the mean before the flash. Epochs beyond "
        f"±{erp.REJECT_UV} µV, or across a break, were rejected."
    )
    said = []
    if any(isinstance(each, DotsLevel) for each in profile.before + profile.after):
        said.append(
            "A dot-motion trial is right if the first key during the coherent motion matches. Response "
            "times are the means of right trials, from the buffer swap to the key's event, and are tested "
            "as logarithms. Pre-stimulus alpha is the mean square at 7–12 Hz over the 500 ms before right "
            "trials, at C3, Cz, C4, P3, Pz and P4 against Fz."
        )
    if compares.training:
        said.append(
            f"The EEG was referenced to Fz, {cleaning} ERP power is each epoch's mean square from 150 to 550 "
            "ms at C3, Cz, C4, P3, Pz and P4. Non-target alpha is that at 7–12 Hz from 0 to 150 ms, without "
            "non-targets that follow a target. ERSP is at Pz, by Morlet wavelets, in dB against the time "
            "before the flash."
        )
    if compares.sizes:
        said.append("Accuracy after a cycle is the share of selections whose target then ranked first.")
    if compares.calibrations:
        said.append(
            "Offline, each decoder read every test block's recording through the filter used in play."
        )
    if compares.conditions:
        said.append(
            f"The forecast comes from {profile.forecast_folds or 'up to 5'} folds of consecutive calibration "
            "flashes, an epoch apart. For flashes it is the share that were put in their own class; for "
            "letters, the share that such scores would spell. Bits are Wolpaw's. A peak is the mean "
            "target's highest value from 250 to 550 ms, at the nearest electrode and with the headset's own "
            f"reference; the EEG was {cleaning}"
        )
    return said
