# Message digests, by RFC 1321 and FIPS 180-4.

from math import isqrt, sin


def _left(word: int, count: int, size: int = 32) -> int:
    return (word << count | word >> size - count) & (1 << size) - 1


def _blocks(data: bytes, size: int, order: Any) -> list[list[int]]:
    """The padded message, in blocks of 16 words of so many bytes."""
    data += b"\x80" + bytes(-(len(data) + 1 + 2 * size) % (16 * size)) + (8 * len(data)).to_bytes(2 * size, order)
    words = [int.from_bytes(data[at : at + size], order) for at in range(0, len(data), size)]
    return [words[at : at + 16] for at in range(0, len(words), 16)]


def _added(state: list[int], words: Any, size: int = 32) -> list[int]:
    return [(a + b) % (1 << size) for a, b in zip(state, words)]


_START = [0x67452301, 0xEFCDAB89, 0x98BADCFE, 0x10325476, 0xC3D2E1F0]
_SINES = [int(abs(sin(turn)) * 2**32) for turn in range(1, 65)]
_SHIFTS = [7, 12, 17, 22] * 4 + [5, 9, 14, 20] * 4 + [4, 11, 16, 23] * 4 + [6, 10, 15, 21] * 4


def _md5(data: bytes) -> bytes:
    state = _START[:4]
    for words in _blocks(data, 4, "little"):
        a, b, c, d = state
        for turn in range(64):
            if turn < 32:
                mixed, at = (d ^ b & (c ^ d), turn) if turn < 16 else (c ^ d & (b ^ c), 5 * turn + 1)
            else:
                mixed, at = (b ^ c ^ d, 3 * turn + 5) if turn < 48 else (c ^ (b | d ^ 0xFFFFFFFF), 7 * turn)
            moved = _left(a + mixed + _SINES[turn] + words[at % 16] & 0xFFFFFFFF, _SHIFTS[turn])
            a, b, c, d = d, b + moved & 0xFFFFFFFF, b, c
        state = _added(state, (a, b, c, d))
    return b"".join([word.to_bytes(4, "little") for word in state])


def _sha1(data: bytes) -> bytes:
    state, constants = _START, [isqrt(number << 60) for number in (2, 3, 5, 10)]
    for words in _blocks(data, 4, "big"):
        a, b, c, d, e = state
        for turn in range(80):
            words.append(_left(words[-3] ^ words[-8] ^ words[-14] ^ words[-16], 1))
            mixed = d ^ b & (c ^ d) if turn < 20 else b & c | d & (b | c) if 40 <= turn < 60 else b ^ c ^ d
            moved = _left(a, 5) + mixed + e + constants[turn // 20] + words[turn] & 0xFFFFFFFF
            a, b, c, d, e = moved, a, _left(b, 30), c, d
        state = _added(state, (a, b, c, d, e))
    return b"".join([word.to_bytes(4) for word in state])


def _cube_root(number: int) -> int:
    root = 1 << number.bit_length() // 3 + 1
    while root**3 > number:
        root = (2 * root + number // root**2) // 3
    return root


_roots: list[list[int]] = []


def _sha2(data: bytes, size: int, shifts: Any) -> bytes:
    if not _roots:
        primes = [number for number in range(2, 410) if 0 not in [number % by for by in range(2, isqrt(number) + 1)]]
        _roots.append([isqrt(prime << 128) % 2**64 for prime in primes[:8]])
        _roots.append([_cube_root(prime << 192) % 2**64 for prime in primes])

    def spread(word: int, which: int) -> int:
        first, second, third = shifts[which]
        last = word >> third if which < 2 else _left(word, size - third, size)
        return _left(word, size - first, size) ^ _left(word, size - second, size) ^ last

    state, modulus = [root >> 64 - size for root in _roots[0]], 1 << size
    for words in _blocks(data, size // 8, "big"):
        a, b, c, d, e, f, g, h = state
        for turn in range(48 + size // 2):
            words.append((words[-16] + spread(words[-15], 0) + words[-7] + spread(words[-2], 1)) % modulus)
            carried = h + spread(e, 3) + (g ^ e & (f ^ g)) + (_roots[1][turn] >> 64 - size) + words[turn]
            e, f, g, h = (d + carried) % modulus, e, f, g
            a, b, c, d = (carried + spread(a, 2) + (a & b | c & (a | b))) % modulus, a, b, c
        state = _added(state, (a, b, c, d, e, f, g, h), size)
    return b"".join([word.to_bytes(size // 8) for word in state])


_ALGORITHMS = {
    "md5": _md5,
    "sha1": _sha1,
    "sha256": lambda data: _sha2(data, 32, ((7, 18, 3), (17, 19, 10), (2, 13, 22), (6, 11, 25))),
    "sha512": lambda data: _sha2(data, 64, ((1, 8, 7), (19, 61, 6), (28, 34, 39), (14, 18, 41))),
}


class HASH:
    def __init__(self, name: str, data: Any = b"") -> None:
        if name not in _ALGORITHMS:
            _refuse(f"the digest `{name}`")
        self.name, self._data = name, b""
        self.update(data)

    def update(self, data: Any, /) -> None:
        if isinstance(data, str):
            raise TypeError("Strings must be encoded before hashing")
        self._data += data

    def digest(self) -> bytes:
        return _ALGORITHMS[self.name](self._data)

    def hexdigest(self) -> str:
        return self.digest().hex()

    def copy(self) -> Any:
        return HASH(self.name, self._data)

    digest_size = property(lambda self: len(self.digest()))
    block_size = property(lambda self: 128 if self.name == "sha512" else 64)


def _named(name: str) -> Any:
    return lambda string=b"", *, usedforsecurity=True: HASH(name, string)


new = HASH
md5, sha1, sha256, sha512 = map(_named, _ALGORITHMS)
