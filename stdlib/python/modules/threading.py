# Locks, for a program that has one thread.


class Lock:
    _depth, _is_reentrant = 0, False

    def acquire(self, blocking: bool = True, timeout: float = -1) -> bool:
        if self._depth and not self._is_reentrant:
            return _refuse("waiting for another thread") if blocking and timeout < 0 else False
        self._depth += 1
        return True

    def release(self) -> None:
        if not self._depth:
            raise RuntimeError("cannot release un-acquired lock" if self._is_reentrant else "release unlocked lock")
        self._depth -= 1

    def locked(self) -> bool:
        return self._depth > 0

    __enter__ = acquire

    def __exit__(self, *exception: Any) -> None:
        self.release()


class RLock(Lock):
    _is_reentrant = True
