# Binary heaps in lists. Items move as in CPython, since programs print their heaps.


def _rise(heap: list[Any], top: int, at: int, item: Any) -> None:
    """Puts the item at this place, or on the way from there up to `top`."""
    while at > top:
        above = (at - 1) // 2
        if not item < heap[above]:
            break
        heap[at] = heap[above]
        at = above
    heap[at] = item


def _settle(heap: list[Any], top: int, item: Any) -> None:
    """Floyd's method: the gap at `top` follows the lesser children to a leaf, and the item rises from there."""
    at, below, size = top, 2 * top + 1, len(heap)
    while below < size:
        if below + 1 < size and not heap[below] < heap[below + 1]:
            below += 1
        heap[at] = heap[below]
        at = below
        below = 2 * at + 1
    _rise(heap, top, at, item)


def heappush(heap: list[Any], item: Any, /) -> None:
    heap.append(item)
    _rise(heap, 0, len(heap) - 1, item)


def heapreplace(heap: list[Any], item: Any, /) -> Any:
    if not heap:
        raise IndexError("index out of range")
    least = heap[0]
    _settle(heap, 0, item)
    return least


def heappop(heap: list[Any], /) -> Any:
    if not heap:
        raise IndexError("index out of range")
    last = heap.pop()
    return heapreplace(heap, last) if heap else last


def heappushpop(heap: list[Any], item: Any, /) -> Any:
    return heapreplace(heap, item) if heap and heap[0] < item else item


def heapify(heap: list[Any], /) -> None:
    for top in range(len(heap) // 2 - 1, -1, -1):
        _settle(heap, top, heap[top])


def nsmallest(n: int, iterable: Any, key: Any = None) -> list[Any]:
    return sorted(iterable, key=key)[: max(n, 0)]


def nlargest(n: int, iterable: Any, key: Any = None) -> list[Any]:
    return sorted(iterable, key=key, reverse=True)[: max(n, 0)]


def merge(*iterables: Any, key: Any = None, reverse: bool = False) -> Iterator[Any]:
    sources = [iter(iterable) for iterable in iterables]
    heads = {at: item for at, source in enumerate(sources) if (item := _next(source)) is not _done}
    while heads:
        at = (max if reverse else min)(heads, key=lambda at: heads[at] if key is None else key(heads[at]))
        yield heads[at]
        heads[at] = _next(sources[at])
        if heads[at] is _done:
            del heads[at]
