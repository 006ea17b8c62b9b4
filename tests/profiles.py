"""Pieces of a small, fast profile. Tests join them, and append keys to the last."""

SPELLER = (
    '{ kind = "speller", title = "Small", board = ["DOG", "FAX", "CUT"], '
    "flash_ms = 100, gap_ms = 100, cue_s = 1.5, result_s = 1 }"
)
SIZE = (
    '{ kind = "size", title = "Grow", characters = "ABCD", '
    "flash_ms = 100, gap_ms = 100, cue_s = 1.5, result_s = 1 }"
)


def stage(kind, words, repetitions, level=SPELLER, more=""):
    return (
        f'[[stages]]\nkind = "{kind}"\nlevel = {level}\n'
        f"words = {words}\nrepetitions = {repetitions}\n{more}\n"
    )


def random_stage(kind, targets, repetitions):
    return stage(kind, [], repetitions, more=f"random_targets = {targets}")


TITLE = 'title = "Test"\n'
LDA = 'decoder = { name = "lda" }\n'
CALIBRATION = stage("calibration", ["CAT"], 5)
GATE = stage("evaluation", ["DOG", "FOX"], 4)


def dots(**keys):
    """An inline level with short trials, and by default no practice."""
    keys = {"trials": 3, "intervals_s": [1, 1.5], "coherent_s": 1.5, "practice": []} | keys
    return f'{{ kind = "dots", title = "Dots", {", ".join(f"{k} = {v}" for k, v in keys.items())} }}'


def arms(*names, more=""):
    return "".join(f'[[arms]]\nname = "{name}"\n{more}\n' for name in names)


SIX = ("hatchery", "word-spells", "lantern-trail", "four-in-a-row", "pairs", "lighthouse")
PRESETS = ("campaign", "child", "gentle-start", "hands-free", "older-adult", "standard", "teenager")


def games(*levels, runs=1, minutes=0.7, more="", training=""):
    """A whole profile with an isle, in which waking is followed by these levels."""
    text = f"{TITLE}{LDA}games = {list(SIX)}\ngame_minutes = {minutes}\n{more}"
    text += f"[training]\nrepetitions = 10\nruns = {runs}\n{training}\n"
    text += '[[stages]]\nkind = "calibration"\nlevel = "waking"\nrepetitions = 8\n'
    for number, level in enumerate(levels):
        world = "" if number else 'world.title = "World"\n'
        text += f"[[stages]]\nkind = 'training'\nlevel = {level if '{' in level else repr(level)}\n{world}"
    return text
