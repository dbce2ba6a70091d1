# How alike two sequences are, by the gestalt matching of Ratcliff and Obershelp.

from collections import namedtuple as _namedtuple

Match = _namedtuple("Match", "a b size")


class SequenceMatcher:
    def __init__(self, isjunk: Any = None, a: Any = "", b: Any = "", autojunk: bool = True) -> None:
        if isjunk is not None:
            _refuse("`isjunk` in a `SequenceMatcher`")
        self.a, self.b, self.autojunk = a, b, autojunk

    def set_seqs(self, a: Any, b: Any) -> None:
        self.a, self.b = a, b

    def find_longest_match(self, alo: int = 0, ahi: Any = None, blo: int = 0, bhi: Any = None) -> Any:
        if self.autojunk and len(self.b) >= 200:
            _refuse("`autojunk` on a sequence of 200 items or more")
        places = range(blo, len(self.b) if bhi is None else bhi)
        best, runs = (alo, blo, 0), [0] * len(places)
        for here in range(alo, len(self.a) if ahi is None else ahi):
            runs = [run + 1 if self.a[here] == self.b[there] else 0 for run, there in zip([0] + runs, places)]
            longest = max(runs, default=0)
            if longest > best[2]:
                best = here + 1 - longest, blo + runs.index(longest) + 1 - longest, longest
        return Match(*best)

    def _matches(self, alo: int, ahi: int, blo: int, bhi: int) -> list[Any]:
        a, b, size = match = self.find_longest_match(alo, ahi, blo, bhi)
        return [*self._matches(alo, a, blo, b), match, *self._matches(a + size, ahi, b + size, bhi)] if size else []

    def get_matching_blocks(self) -> list[Any]:
        return [*self._matches(0, len(self.a), 0, len(self.b)), Match(len(self.a), len(self.b), 0)]

    def get_opcodes(self) -> list[tuple[str, int, int, int, int]]:
        codes, here, there = [], 0, 0
        for a, b, size in self.get_matching_blocks():
            if here < a or there < b:
                codes.append(("insert" if here == a else "delete" if there == b else "replace", here, a, there, b))
            here, there = a + size, b + size
            if size:
                codes.append(("equal", a, here, b, there))
        return codes

    def ratio(self) -> float:
        length = len(self.a) + len(self.b)
        return 2 * sum([match.size for match in self.get_matching_blocks()]) / length if length else 1.0

    def __getattr__(self, name: str) -> Any:
        _refuse(f"`SequenceMatcher.{name}`")


def get_close_matches(word: Any, possibilities: Any, n: int = 3, cutoff: float = 0.6) -> list[Any]:
    rated = sorted([(SequenceMatcher(None, other, word).ratio(), other) for other in possibilities], reverse=True)
    return [other for ratio, other in rated[:n] if ratio >= cutoff]
