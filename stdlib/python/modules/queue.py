# Queues, for one thread.

import heapq

from _deque import deque


class Empty(Exception):
    __module__ = "_queue"


class Full(Exception):
    pass


class Queue:
    _container: Any = deque

    def __init__(self, maxsize: int = 0) -> None:
        self.maxsize, self.queue = maxsize, self._container()

    def _put(self, item: Any) -> None:
        self.queue.append(item)

    def _get(self) -> Any:
        return self.queue.popleft()

    def qsize(self) -> int:
        return len(self.queue)

    def empty(self) -> bool:
        return not self.queue

    def full(self) -> bool:
        return 0 < self.maxsize <= len(self.queue)

    def put(self, item: Any, block: bool = True, timeout: Any = None) -> None:
        if self.full():
            raise _refuse("waiting for another thread") if block and timeout is None else Full
        self._put(item)

    def get(self, block: bool = True, timeout: Any = None) -> Any:
        if self.empty():
            raise _refuse("waiting for another thread") if block and timeout is None else Empty
        return self._get()

    def put_nowait(self, item: Any) -> None:
        self.put(item, False)

    def get_nowait(self) -> Any:
        return self.get(False)

    def task_done(self) -> None:
        pass

    join = _unsupported("Queue.join")

    @classmethod
    def __class_getitem__(cls, arguments: Any) -> Any:
        return GenericAlias(cls, arguments)


class SimpleQueue(Queue):
    pass


class LifoQueue(Queue):
    _container = list

    def _get(self) -> Any:
        return self.queue.pop()


class PriorityQueue(Queue):
    _container = list

    def _put(self, item: Any) -> None:
        heapq.heappush(self.queue, item)

    def _get(self) -> Any:
        return heapq.heappop(self.queue)
