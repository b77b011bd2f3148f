"""Results are worked out on another thread, so that the screen never waits for them."""

import asyncio
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable
from typing import Generic, TypeVar

T_co = TypeVar("T_co", covariant=True)

_SECONDS_BETWEEN_REPORTS = 0.1


class Task(Generic[T_co]):
    """One result of one version of the project. It is worked out once, and is then `known`.

    An edit makes new tasks, so a result that is out of date is never asked for again.
    """

    def __init__(self, work: Callable[[], T_co]) -> None:
        self._work, self._lock = work, threading.Lock()
        self.known: T_co | None = None

    def result(self) -> T_co:
        """Return the result, working it out on this thread if need be."""
        with self._lock:
            if self.known is None:
                self.known = self._work()
            return self.known


class Background:
    """Works through the tasks that it was last given, and calls `report` as they become known."""

    def __init__(self, report: Callable[[], object]) -> None:
        self._report, self._given = report, asyncio.Event()
        self._tasks: deque[Task[object]] = deque()

    def start(self, tasks: Iterable[Task[object]]) -> None:
        """Take up these tasks, in place of any that have not been started."""
        self._tasks = deque(tasks)
        if self._tasks:
            self._given.set()

    def pause(self) -> None:
        self.start(())

    async def run(self) -> None:
        try:
            while True:
                await self._given.wait()
                self._given.clear()
                await asyncio.to_thread(self._work_for_a_while)
                self._report()
        finally:
            self.pause()

    def _work_for_a_while(self) -> None:
        until = time.monotonic() + _SECONDS_BETWEEN_REPORTS
        while (tasks := self._tasks) and time.monotonic() < until:
            tasks.popleft().result()
