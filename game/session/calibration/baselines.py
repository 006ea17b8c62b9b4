"""A session's baselines: the player's usual response, and the filters that measure its amplitude."""

from collections.abc import Mapping
from dataclasses import replace

from ....decoding.arrays import Flashes
from ....decoding.measures.amplitude import Amplitude, AmplitudeFilter, Component
from ....decoding.measures.looking import is_measurable, likely_d_prime, suits_a_board
from ....decoding.settings import DecoderSettings
from ....decoding.thresholds import CERTAIN_Z, FILTER_CONFIRMED_Z, MEASURABLE_Z, NOTHING_Z
from ...records.players.baselines import Baseline, BaselineFile, Baselines
from ..notices import Notices
from ..recording import SessionRecording
from .setups import Setups

# A filter is final after between so many target flashes: as soon as they stand out by this much.
_FEWEST_TARGETS = 200
_MOST_TARGETS = 450
_EXACT_Z = 12
# The usual d′ and latency count for this many target flashes, against those of a new run.
_WEIGHT_OF_USUAL = 120


class SessionBaselines:
    """The baselines by which runs are rated. Only those that `last` are read, on the worker, and saved.

    An amplitude filter is fitted again with the decoder until it is final. Its baseline then starts again
    from the same flashes, so that a better filter earns nothing.
    """

    def __init__(self, recording: SessionRecording, setups: Setups, notices: Notices, last: bool) -> None:
        self._recording = recording
        self._own = setups.own.settings
        self._latest_filters: dict[Component, AmplitudeFilter] = {}
        self._held = dict.fromkeys(setups.by_settings, Baselines())
        self._files: dict[DecoderSettings, BaselineFile] = {}
        for settings, setup in setups.by_settings.items() if last else ():
            self._files[settings] = BaselineFile(recording.learning, setup.id)
            self._held[settings], notice = self._files[settings].load()
            notices.add(notice)

    @property
    def _all(self) -> Mapping[Component, Baseline]:
        return self._held[self._own].components

    @property
    def components(self) -> Mapping[Component, Baseline]:
        """The board's baseline, `p300`, and the `spot`'s, where they are measurable."""
        return {name: held for name, held in self._all.items() if held.filter.held_out.z >= MEASURABLE_Z}

    @property
    def knows_p300(self) -> bool:
        """Whether a P300 is measurable, on the board or in the spot."""
        return bool(self.components)

    @property
    def only_whole_is_measurable(self) -> bool:
        """Whether the player's response is measurable, but none of it can be told from looking."""
        filters = self._latest_filters
        return is_measurable(filters, "whole") and not (self.knows_p300 or is_measurable(filters, "p300"))

    def best_for(self, component: Component) -> tuple[AmplitudeFilter | None, float | None]:
        """The filter to play with, and the player's usual d′ under it, if anything suggests one.

        Until the spot's own is measurable, the board's stands in for it. Without either, it is the likelier
        of the spot's and the latest that was fitted for the board.
        """
        if held := self.components.get(component) or self.components.get("p300"):
            return held.filter, held.d_prime
        latest = self._latest_filters.get("p300")
        d_prime = likely_d_prime(self._latest_filters)
        spot = self._all.get("spot") if component == "spot" else None
        if spot and not (latest and d_prime and latest.held_out.z > spot.filter.held_out.z):
            return spot.filter, spot.d_prime
        return latest, d_prime

    def wants_filter(self, component: Component) -> bool:
        """Whether a new filter could be of use."""
        return not (component in self.components and self.components[component].final)

    def offer_board(self, filters: Mapping[Component, AmplitudeFilter], from_play: bool) -> None:
        """Take up the board's new filters. Only a fit `from_play` may replace one that is in use."""
        self._latest_filters |= filters
        if "p300" in filters and (from_play or "p300" not in self._all):
            self._offer("p300", filters["p300"], suits_a_board(filters))

    def offer_spot(self, offered: AmplitudeFilter) -> None:
        """Take up the spot's new filter."""
        self._offer("spot", offered, bool(likely_d_prime({"spot": offered}, "spot")))

    def _offer(self, component: Component, offered: AmplitudeFilter, shows_p300: bool) -> None:
        """A confirmed filter is final if a new one has no more targets. It goes if more show no P300."""
        held = self._all.get(component)
        if held and held.final:
            return
        held_out = offered.held_out
        if held and held_out.targets <= held.filter.held_out.targets:
            self._set(component, replace(held, final=held.confirmed))
        elif shows_p300:
            confirmed = bool(held and held.confirmed) or held_out.z >= CERTAIN_Z
            is_exact = held_out.z >= _EXACT_Z or held_out.targets >= _MOST_TARGETS
            final = held_out.z >= CERTAIN_Z and is_exact and held_out.targets >= _FEWEST_TARGETS
            new = replace(offered, latency_s=held.filter.latency_s if held else 0)
            self._set(component, Baseline(new, new.cautious_d_prime, confirmed=confirmed, final=final))
        elif held:
            self._set(component, None)

    def follow(self, component: Component, measured: Amplitude, amplitude: float, teaches: bool) -> None:
        """Move a baseline to this amplitude, after a run that its filter has measured.

        Only a run that `teaches` moves the usual d′ and latency, so idling gets no easier ring. A filter that
        nothing has confirmed is dropped when a run shows nothing.
        """
        held = self.components[component]
        weight = teaches * measured.targets / (measured.targets + _WEIGHT_OF_USUAL)
        latency_s = held.filter.latency_s + weight * (measured.latency_s - held.filter.latency_s)
        following = replace(
            held,
            filter=replace(held.filter, latency_s=latency_s),
            d_prime=held.d_prime + weight * (measured.d_prime - held.d_prime),
            amplitude=amplitude,
            confirmed=held.confirmed or measured.z >= FILTER_CONFIRMED_Z,
        )
        self._set(component, following if following.confirmed or measured.z >= NOTHING_Z else None)

    def add_spot_flashes(self, flashes: Flashes) -> Flashes:
        """Keep more of the spot's flashes, and return all that its filter is to be fitted on."""
        held = self._held[self._own]
        kept = (held.spot_flashes.then(flashes) if held.spot_flashes else flashes).latest()
        self._keep(self._own, replace(held, spot_flashes=kept))
        return kept

    def forget_likely_spot(self) -> None:
        """Drop the spot's flashes and filter unless they are measurable, as another lag outdates them."""
        if "spot" not in self.components:
            self._keep(self._own, Baselines(self.components))

    def d_prime(self, settings: DecoderSettings) -> float | None:
        """The player's usual d′ with a decoder that is never trained."""
        return self._held[settings].d_prime

    def set_d_prime(self, settings: DecoderSettings, d_prime: float) -> None:
        """Change that usual."""
        self._keep(settings, Baselines(d_prime=d_prime))

    def _set(self, component: Component, baseline: Baseline | None) -> None:
        changed = {**self._all, component: baseline}
        components = {name: held for name, held in changed.items() if held}
        is_spot_final = "spot" in components and components["spot"].final
        spot_flashes = None if is_spot_final else self._held[self._own].spot_flashes
        self._keep(self._own, Baselines(components, spot_flashes=spot_flashes))

    def _keep(self, settings: DecoderSettings, baselines: Baselines) -> None:
        self._held[settings] = baselines
        if file := self._files.get(settings):
            self._recording.keep(lambda config: file.save(baselines))
