"""Rate limits."""

import threading
import time
from collections import OrderedDict
from collections.abc import Callable, Hashable

from grader.web.refusal import Refusal

_MOST_KEYS = 50_000


class Throttle:
    """A token bucket for each key: a minute's allowance may come at once, and returns over a minute."""

    def __init__(self, per_minute: int, what: str, clock: Callable[[], float] = time.monotonic) -> None:
        self._per_minute = per_minute
        self._what = what
        self._clock = clock
        self._buckets: OrderedDict[Hashable, tuple[float, float]] = OrderedDict()
        self._lock = threading.Lock()

    def spend(self, key: Hashable = None) -> None:
        rate = self._per_minute / 60
        with self._lock:
            now = self._clock()
            left, then = self._buckets.pop(key, (self._per_minute, now))
            left = min(self._per_minute, left + (now - then) * rate)
            self._buckets[key] = (left - 1 if left >= 1 else left, now)
            if len(self._buckets) > _MOST_KEYS:
                self._buckets.popitem(last=False)
        if left < 1:
            message = f"Too many {self._what}: the limit is {self._per_minute} a minute. Try again shortly."
            raise Refusal(429, message, retry_after=(1 - left) / rate)
