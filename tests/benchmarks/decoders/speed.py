"""The default decoder beside pyRiemann's stock pipeline, on simulated EEG and one core."""

import time
import tracemalloc

import numpy as np
from mindspell.decoding.arrays import Flashes
from mindspell.decoding.channels import ChannelTracker
from mindspell.decoding.decoders import TrainedDecoder
from mindspell.decoding.epochs import Epocher
from mindspell.drivers import StreamInfo
from mindspell.drivers.caps import CAPS
from mindspell.drivers.simulated.head import Head, Traits

from .peers import PEERS
from .people import DEFAULT, print_table

STOCK_SETTINGS, make_stock = PEERS["stock tangent space + logistic"]
RATE_HZ, STEP = 256, 45


def flashes(cap, count, settings):
    head, is_target = (
        Head(StreamInfo(CAPS[cap], RATE_HZ), Traits(), 0),
        np.random.default_rng(0).random(count) < 1 / 6,
    )
    onsets = RATE_HZ + STEP * np.arange(count)
    epocher = Epocher(settings, CAPS[cap], RATE_HZ)
    for onset, looked_at in zip(onsets, is_target, strict=True):
        head.see(onset / RATE_HZ, looked_at)
    epocher.push(head.produce(onsets[-1] + RATE_HZ))
    epochs = np.array([epocher.cut(onset) for onset in onsets])
    return Flashes(epochs, is_target, onsets / RATE_HZ, np.arange(count) // 180)


def seconds(job):
    began_s = time.perf_counter()
    job()
    return time.perf_counter() - began_s


def measure(cap, count, stock):
    """Milliseconds to score a flash, seconds to fit, and the fit's peak memory in MB."""
    given = flashes(cap, count, STOCK_SETTINGS if stock else DEFAULT)
    tracker = ChannelTracker()

    def fit():
        return (
            make_stock().fit(given.epochs, given.is_target) if stock else TrainedDecoder.fit(DEFAULT, given)
        )

    def score(epoch):
        return model.decision_function(epoch) if stock else model.score(epoch, tracker)

    model = fit()
    tracemalloc.start()
    fit()
    peak_mb = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    fit_s = seconds(fit)
    scores_s = [seconds(lambda epoch=epoch: score(epoch[None])) for epoch in given.epochs[:500]]
    return 1000 * np.mean(scores_s), fit_s, peak_mb


def table():
    cases = [(cap, count) for cap in ("unicorn", "biosemi64") for count in (900, 9000)]
    ours, stock = ({case: measure(*case, stock) for case in cases} for stock in (False, True))
    print_table(
        ["Channels", "Flashes", "A flash, ms (stock)", "Fit, s (stock)", "Fit, MB (stock)"],
        (
            [len(CAPS[cap]), count]
            + [
                f"{a:.{digits}f} ({b:.{digits}f})"
                for a, b, digits in zip(ours[cap, count], stock[cap, count], (2, 2, 0), strict=True)
            ]
            for cap, count in cases
        ),
    )
    few, more, wide, wide_more = (np.array(ours[case]) for case in cases)
    linear = (more[1:] <= 12 * few[1:]).all() and (wide_more[1:] <= 12 * wide[1:]).all()
    return bool(few[0] <= stock[cases[0]][0] and wide[0] < 5 and max(few[1], wide[1]) < 3 and linear)
