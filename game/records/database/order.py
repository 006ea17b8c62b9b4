"""Puts sessions or entries in order by what each knew of, so that a wrong clock cannot pin one at the end."""

from collections import Counter
from collections.abc import Collection, Mapping
from heapq import heapify, heappop, heappush


def latest_first(knew_of: Mapping[str, Collection[str]], clock_s: Mapping[str, float]) -> list[str]:
    """Sort ids so that each comes before all that it `knew_of`. The clock orders only unrelated ones."""
    by_clock = sorted(knew_of, key=lambda each: (clock_s[each], each), reverse=True)
    rank = {each: place for place, each in enumerate(by_clock)}
    waits_for = Counter(earlier for known in knew_of.values() for earlier in known)
    ready = [rank[each] for each in by_clock if not waits_for[each]]
    heapify(ready)
    ordered = []
    while ready:
        ordered.append(latest := by_clock[heappop(ready)])
        for earlier in knew_of[latest]:
            waits_for[earlier] -= 1
            if earlier in rank and not waits_for[earlier]:
                heappush(ready, rank[earlier])
    # Only a file that was edited by hand can hold a circle.
    return ordered + [each for each in by_clock if waits_for[each]]
