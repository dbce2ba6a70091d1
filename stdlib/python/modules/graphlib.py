# Topological order, by Kahn's algorithm.


class CycleError(ValueError):
    def __str__(self) -> str:
        _refuse("the cycle in a `CycleError`")

    __repr__ = __str__


class TopologicalSorter:
    def __init__(self, graph: Any = None) -> None:
        self._waits: dict[Any, int] = {}
        self._followers: dict[Any, list[Any]] = {}
        for node, predecessors in (graph or {}).items():
            self.add(node, *predecessors)

    def add(self, node: Any, *predecessors: Any) -> None:
        self._waits[node] = self._waits.get(node, 0) + len(predecessors)
        for earlier in predecessors:
            self._waits.setdefault(earlier, 0)
            self._followers.setdefault(earlier, []).append(node)

    def static_order(self) -> Any:
        waits = self._waits.copy()
        order = [node for node in waits if not waits[node]]
        for node in order:
            for later in self._followers.get(node, ()):
                waits[later] -= 1
                if not waits[later]:
                    order.append(later)
        if len(order) < len(waits):
            raise CycleError("nodes are in a cycle")
        yield from order

    prepare = _unsupported("TopologicalSorter.prepare")
