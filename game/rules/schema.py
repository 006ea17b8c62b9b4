from pydantic import BaseModel, ConfigDict

MOST_REPETITIONS = 100
MOST_WORDS = 2000


class Schema(BaseModel):
    """A table of a level or profile file."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, str_strip_whitespace=True)
