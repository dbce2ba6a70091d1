# Matching the trees of _patterns.py, where the primitives would not do as CPython does.
#
# A matcher takes the text, a position and the marks so far, and gives the final position and marks, or None. The marks
# are a list of each group's span, the number of the last group that ended, and a stack of what is waiting.

from _patterns import FLAGS


def _is_in_class(character: str, letter: str, flags: int) -> bool:
    kind = letter.lower()
    holds = character.isdecimal() if kind == "d" else character.isspace() if kind == "s" else character.isalnum()
    holds = (holds and (character.isascii() or not flags & FLAGS["a"])) or (kind == "w" and character == "_")
    return holds == (kind == letter)


def _test_for(tree: Any) -> Any:
    _, is_negated, members, flags = tree
    known: dict[str, bool] = {}

    def test(character: str) -> bool:
        if character not in known:
            ignores_case = flags & FLAGS["i"] and (character.isascii() or not flags & FLAGS["a"])
            cases = [character, character.lower(), character.upper()] if ignores_case else [character]
            known[character] = is_negated != any(
                _is_in_class(character, member, flags) if len(member) == 1 else member[0] <= case <= member[1]
                for member in members
                for case in cases
                if len(case) == 1
            )
        return known[character]

    return test


def _is_at(place: str, flags: int, text: str, at: int) -> bool:
    before, after = text[at - 1 : at], text[at : at + 1]
    if place in "bB":
        sides = [side != "" and _is_in_class(side, "w", flags) for side in (before, after)]
        return text != "" and (sides[0] != sides[1]) == (place == "b")
    if place in "^A":
        return at == 0 or (place == "^" and before == "\n" and flags & FLAGS["m"] != 0)
    return not after or (place == "$" and after == "\n" and (at + 1 == len(text) or flags & FLAGS["m"] != 0))


def _ended(text: str, at: int, marks: Any) -> Any:
    return at, marks


def _group(number: int, tree: Any, then: Any) -> Any:
    """Until the group ends, its start waits on the stack."""

    def close(text: str, at: int, marks: Any) -> Any:
        spans, starts = _list_of(marks[0]), marks[2]
        spans[number] = (starts[0], at)
        return then(text, at, (spans, number, starts[1]))

    inner = matcher(tree, close)
    return lambda text, at, marks: inner(text, at, (marks[0], marks[1], (at, marks[2])))


def _run_of(test: Any, least: int, most: Any, is_greedy: bool, then: Any) -> Any:
    def match(text: str, at: int, marks: Any) -> Any:
        end, limit = at, len(text) if most is None else min(len(text), at + most)
        while end < limit and test(text[end]):
            end += 1
        for stop in range(end, at + least - 1, -1) if is_greedy else range(at + least, end + 1):
            result = then(text, stop, marks)
            if result:
                return result

    return match


def _repeat(tree: Any, least: int, most: Any, is_greedy: bool, then: Any) -> Any:
    """The count of turns, and where the last one started, wait as a group's start does."""

    def turn(text: str, at: int, marks: Any) -> Any:
        spans, last, ((count, start), outer) = marks
        again, done = (spans, last, ((count + 1, at), outer)), (spans, last, outer)
        if count < least:
            return body(text, at, again)
        if count == most or at == start:
            return then(text, at, done)
        if is_greedy:
            return body(text, at, again) or then(text, at, done)
        return then(text, at, done) or body(text, at, again)

    body = matcher(tree, turn)
    return lambda text, at, marks: turn(text, at, (marks[0], marks[1], ((0, -1), marks[2])))


def _look(tree: Any, back: int, must_match: bool, then: Any) -> Any:
    inner = matcher(tree, _ended)

    def match(text: str, at: int, marks: Any) -> Any:
        found = inner(text, at - back, marks) if at >= back else None
        if must_match:
            return found and then(text, at, found[1])
        return None if found else then(text, at, marks)

    return match


def _again(number: int, flags: int, then: Any) -> Any:
    def match(text: str, at: int, marks: Any) -> Any:
        start, end = marks[0][number]
        earlier, here = text[start:end], text[at : at + end - start]
        is_same = earlier.lower() == here.lower() if flags & FLAGS["i"] else earlier == here
        return then(text, at + end - start, marks) if start >= 0 and is_same else None

    return match


def matcher(tree: Any, then: Any) -> Any:
    """One that matches the tree, and then goes on with another."""
    kind = tree[0]
    if kind == "set":
        test = _test_for(tree)
        return lambda text, at, marks: then(text, at + 1, marks) if at < len(text) and test(text[at]) else None
    if kind == "at":
        return lambda text, at, marks: then(text, at, marks) if _is_at(tree[1], tree[2], text, at) else None
    if kind == "all":
        rest = then
        for part in tree[1][::-1]:
            rest = matcher(part, rest)
        return rest
    if kind == "either":
        first = matcher(tree[1][0], then)
        second = matcher(tree[1][1] if len(tree[1]) == 2 else ("either", tree[1][1:]), then)
        return lambda text, at, marks: first(text, at, marks) or second(text, at, marks)
    if kind == "if":
        first, second = matcher(tree[2], then), matcher(tree[3], then)
        return lambda text, at, marks: (first if marks[0][tree[1]][0] >= 0 else second)(text, at, marks)
    if kind == "once":
        first = matcher(tree[1], _ended)
        return lambda text, at, marks: (found := first(text, at, marks)) and then(text, *found)
    if kind == "repeat" and tree[1][0] == "set":
        return _run_of(_test_for(tree[1]), tree[2], tree[3], tree[4], then)
    makers: dict[str, Any] = {"group": _group, "repeat": _repeat, "look": _look, "again": _again}
    return makers[kind](*tree[1:], then)


class Searcher:
    def __init__(self, tree: Any, group_count: int) -> None:
        self.match, self.unset = matcher(tree, self.finish), ([(-1, -1)] * (group_count + 1), None, None)

    def finish(self, text: str, at: int, marks: Any) -> Any:
        return (at, marks) if at >= self.least_end else None

    def search(self, text: str, starts: range, least_end: int) -> Any:
        """The spans of the first match that ends far enough on, and its last group; or None."""
        self.least_end = least_end
        for start in starts:
            found = self.match(text, start, self.unset)
            if found:
                return ((start, found[0]), *found[1][0][1:]), found[1][1]
