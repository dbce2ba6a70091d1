# Python's reserved words.

kwlist = _KEYWORDS.copy()
softkwlist = ["_", "case", "match"]


def iskeyword(word: str, /) -> bool:
    return word in _KEYWORDS
