# Topological order, by Kahn's algorithm.


class CycleError(ValueError):
    def __str__(self) -> str:
        _refuse("the cycle in a `CycleError`")

    __repr__ = __str__


class TopologicalSorter:
    def __init__(self, graph: Any = None) -> None:
        self._waits: dict[Any, int] = {}
        self._followers: dict[Any, list[Any]] = {}
        self._ready: Any = None
        self._begun: set[Any] = set()
        for node, predecessors in (graph or {}).items():
            self.add(node, *predecessors)

    def add(self, node: Any, *predecessors: Any) -> None:
        if self._ready is not None:
            raise ValueError("Nodes cannot be added after a call to prepare()")
        self._waits[node] = self._waits.get(node, 0) + len(predecessors)
        for earlier in predecessors:
            self._waits.setdefault(earlier, 0)
            self._followers.setdefault(earlier, []).append(node)

    def _freed_by(self, node: Any, waits: dict[Any, int]) -> Any:
        for later in self._followers.get(node, ()):
            waits[later] -= 1
            if not waits[later]:
                yield later

    def _check_prepared(self) -> None:
        if self._ready is None:
            raise ValueError("prepare() must be called first")

    def _prepared_order(self) -> list[Any]:
        if self._ready is not None:
            raise ValueError("cannot prepare() more than once")
        self._ready = [node for node in self._waits if not self._waits[node]]
        order, waits = self._ready.copy(), self._waits.copy()
        for node in order:
            order += self._freed_by(node, waits)
        if len(order) < len(waits):
            raise CycleError("nodes are in a cycle")
        return order

    def prepare(self) -> None:
        self._prepared_order()

    def static_order(self) -> Any:
        order, self._ready = self._prepared_order(), []
        yield from order

    def get_ready(self) -> tuple[Any, ...]:
        self._check_prepared()
        ready, self._ready = tuple(self._ready), []
        self._begun.update(ready)
        return ready

    def done(self, *nodes: Any) -> None:
        self._check_prepared()
        for node in nodes:
            if node not in self._begun:
                _refuse("`done` of a node that is not in progress")
            self._begun.remove(node)
            self._ready += self._freed_by(node, self._waits)

    def is_active(self) -> bool:
        self._check_prepared()
        return bool(self._ready or self._begun)

    __bool__ = is_active
