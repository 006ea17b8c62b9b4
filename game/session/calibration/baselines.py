"""A session's baselines: the player's usual response, and the filters that measure its amplitude."""

from collections.abc import Mapping
from dataclasses import replace

from ....decoding.contrast import Contrast
from ....decoding.measures.amplitude import COMPONENTS, AmplitudeFilter, Component, is_measurable
from ....decoding.settings import DecoderSettings
from ....decoding.thresholds import CERTAIN_Z, FILTER_CONFIRMED_Z
from ...records.players.baselines import Baseline, BaselineFile, Baselines
from ...rules.progress.stars import is_present
from ..notices import Notices
from ..recording import SessionRecording
from .setups import Setups

# More target flashes than these would make a filter little better.
_FINAL_AFTER_TARGETS = 200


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
    def components(self) -> Mapping[Component, Baseline]:
        """The baseline of each component that is measurable with the trained decoder's set-up."""
        return self._held[self._own].components

    @property
    def rated_component(self) -> Component | None:
        """The component that stars go by: the P300, or the whole response where only that is measurable."""
        return next((component for component in COMPONENTS if component in self.components), None)

    @property
    def filters(self) -> dict[Component, AmplitudeFilter]:
        """Each component's filter: that of its baseline, or else the latest that was fitted."""
        return self._latest_filters | {name: held.filter for name, held in self.components.items()}

    @property
    def wants_filters(self) -> bool:
        """Whether new filters could be of use."""
        return not ("p300" in self.components and self.components["p300"].final)

    def offer(self, filters: Mapping[Component, AmplitudeFilter], from_play: bool) -> None:
        """Take up new filters. Only a fit `from_play` may replace one that is in use.

        A confirmed filter that such a fit does not improve on is final.
        """
        self._latest_filters |= filters
        for component, new in filters.items():
            held = self.components.get(component)
            targets = new.held_out.targets
            if held and (held.final or not from_play):
                continue
            if is_measurable(filters, component) and not (held and targets <= held.filter.held_out.targets):
                confirmed = bool(held and held.confirmed) or new.held_out.z >= CERTAIN_Z
                final = confirmed and targets >= _FINAL_AFTER_TARGETS
                self._set(component, Baseline(new, confirmed=confirmed, final=final))
            elif held and held.confirmed:
                self._set(component, replace(held, final=True))

    def follow(self, component: Component, measured: Contrast, amplitude: float, was_read: bool) -> None:
        """Move a baseline to this amplitude, after a run that its filter has measured.

        A run that `was_read` without the response will join the decoder's flashes, and would weaken any new
        filter. The present one then becomes final, or is dropped if nothing has confirmed it.
        """
        held = self.components[component]
        held = replace(
            held, amplitude=amplitude, confirmed=held.confirmed or measured.z >= FILTER_CONFIRMED_Z
        )
        if was_read and not is_present(measured, amplitude):
            self._set(component, replace(held, final=True) if held.confirmed else None)
        else:
            self._set(component, held)

    def d_prime(self, settings: DecoderSettings) -> float | None:
        """The player's usual d′ with a decoder that is never trained."""
        return self._held[settings].d_prime

    def set_d_prime(self, settings: DecoderSettings, d_prime: float) -> None:
        """Change that usual."""
        self._keep(settings, Baselines(d_prime=d_prime))

    def _set(self, component: Component, baseline: Baseline | None) -> None:
        changed = {**self.components, component: baseline}
        self._keep(self._own, Baselines({name: held for name, held in changed.items() if held}))

    def _keep(self, settings: DecoderSettings, baselines: Baselines) -> None:
        self._held[settings] = baselines
        if file := self._files.get(settings):
            self._recording.keep(lambda config: file.save(baselines))
