# Random numbers, by Matsumoto and Nishimura's Mersenne Twister. A seed gives the same numbers as in CPython.

_SIZE = 624
_WORD = 0xFFFFFFFF


def _seeded_state(number: int) -> list[int]:
    key = [number >> shift & _WORD for shift in range(0, number.bit_length() or 1, 32)]
    state = [19650218]
    for at in range(1, _SIZE):
        state.append((1812433253 * (state[-1] ^ state[-1] >> 30) + at) & _WORD)
    at, keyed = 1, max(_SIZE, len(key))
    for turn in range(keyed + _SIZE - 1):
        before = state[at - 1] ^ state[at - 1] >> 30
        if turn < keyed:
            state[at] = ((state[at] ^ before * 1664525) + key[turn % len(key)] + turn % len(key)) & _WORD
        else:
            state[at] = ((state[at] ^ before * 1566083941) - at) & _WORD
        at += 1
        if at == _SIZE:
            state[0], at = state[-1], 1
    state[0] = 0x80000000
    return state


class Random:
    def __init__(self, x: Any = None) -> None:
        self.seed(x)

    def seed(self, a: Any = None) -> None:
        if a is None:
            _primitive("ask-host!", _exchange, _symbol("now"))
            a = _exchange[2] if _exchange[1] else 0
        if isinstance(a, (str, bytes, bytearray)):
            from hashlib import sha512

            data = a.encode() if isinstance(a, str) else bytes(a)
            a = int.from_bytes(data + sha512(data).digest())
        if not isinstance(a, (int, float)):
            _refuse(f"a seed of type `{_type_name(a)}`")
        self._seed = abs(a) if isinstance(a, int) else hash(a) % 2**64
        self._state: list[int] = []
        self._position = 0
        self._spare_normal: Any = None

    def _word(self) -> int:
        """Each word of the state is twisted when its turn comes."""
        if not self._state:
            self._state = _seeded_state(self._seed)
        state, at = self._state, self._position
        self._position = (at + 1) % _SIZE
        joined = state[at] & 0x80000000 | state[self._position] & 0x7FFFFFFF
        word = state[at] = state[(at + 397) % _SIZE] ^ joined >> 1 ^ (joined & 1) * 0x9908B0DF
        word ^= word >> 11
        word ^= word << 7 & 0x9D2C5680
        word ^= word << 15 & 0xEFC60000
        return word ^ word >> 18

    def random(self) -> float:
        return ((self._word() >> 5) * 67108864 + (self._word() >> 6)) * 1.1102230246251565e-16

    def getrandbits(self, k: int, /) -> int:
        if k < 0:
            raise ValueError("number of bits must be non-negative")
        bits = shift = 0
        while shift < k:
            bits |= self._word() >> max(shift + 32 - k, 0) << shift
            shift += 32
        return bits

    def _below(self, bound: int) -> int:
        while True:
            number = self.getrandbits(_primitive("integer-length", bound))
            if number < bound:
                return number

    def randrange(self, start: int, stop: Any = None, step: int = 1) -> int:
        numbers = range(start) if stop is None else range(start, stop, step)
        if not numbers:
            details = "()" if stop is None or step != 1 else f"() ({start}, {stop}, {stop - start})"
            raise ValueError("empty range for randrange" + details)
        return numbers.start + numbers.step * self._below(len(numbers))

    def randint(self, a: int, b: int) -> int:
        return self.randrange(a, b + 1)

    def uniform(self, a: float, b: float) -> float:
        return a + (b - a) * self.random()

    def choice(self, seq: Any) -> Any:
        if not len(seq):
            raise IndexError("Cannot choose from an empty sequence")
        return seq[self._below(len(seq))]

    def shuffle(self, x: Any) -> None:
        for last in range(len(x) - 1, 0, -1):
            other = self._below(last + 1)
            x[last], x[other] = x[other], x[last]

    def sample(self, population: Any, k: int) -> list[Any]:
        if isinstance(population, dict) or _special(population, "__getitem__") is _missing:
            raise TypeError("Population must be a sequence.  For dicts or sets, use sorted(d).")
        size = len(population)
        if not 0 <= k <= size:
            raise ValueError("Sample larger than population or is negative")
        # CPython draws with replacement and discards repeats when the population is large beside the sample.
        if size > 21 + (4 ** (((3 * k - 1).bit_length() + 1) // 2) if k > 5 else 0):
            drawn: dict[int, None] = {}
            while len(drawn) < k:
                drawn[self._below(size)] = None
            return [population[at] for at in drawn]
        left = _listed(population)
        chosen: list[Any] = []
        while len(chosen) < k:
            at = self._below(len(left))
            left[at], left[-1] = left[-1], left[at]
            chosen.append(left.pop())
        return chosen

    def choices(self, population: Any, weights: Any = None, *, cum_weights: Any = None, k: int = 1) -> list[Any]:
        from bisect import bisect
        from itertools import accumulate

        if weights is None and cum_weights is None:
            return [population[int(self.random() * len(population))] for _ in range(k)]
        totals = cum_weights if weights is None else _listed(accumulate(weights))
        if len(totals) != len(population):
            raise ValueError("The number of weights does not match the population")
        if totals[-1] <= 0:
            raise ValueError("Total of weights must be greater than zero")
        return [population[bisect(totals, self.random() * totals[-1], 0, len(totals) - 1)] for _ in range(k)]

    def expovariate(self, lambd: float) -> float:
        return -_primitive("log", 1.0 - self.random()) / lambd

    def triangular(self, low: float = 0.0, high: float = 1.0, mode: Any = None) -> float:
        draw = self.random()
        if low == high:
            return low
        peak = 0.5 if mode is None else (mode - low) / (high - low)
        if draw > peak:
            return high + (low - high) * _primitive("sqrt", (1.0 - draw) * (1.0 - peak))
        return low + (high - low) * _primitive("sqrt", draw * peak)

    def normalvariate(self, mu: float = 0.0, sigma: float = 1.0) -> float:
        """The ratio of uniform numbers, by Kinderman and Monahan."""
        while True:
            above, below = self.random() - 0.5, 1.0 - self.random()
            normal = 1.7155277699214135 * above / below
            if normal * normal / 4.0 <= -_primitive("log", below):
                return mu + normal * sigma

    def getstate(self) -> Any:
        return self._seed, self._state[:], self._position, self._spare_normal

    def setstate(self, state: Any) -> None:
        self._seed, self._state, self._position, self._spare_normal = state[0], state[1][:], state[2], state[3]

    def gauss(self, mu: float = 0.0, sigma: float = 1.0) -> float:
        """The method of Box and Muller, which gives two numbers at a time."""
        from math import cos, log, sin, sqrt, tau

        normal, self._spare_normal = self._spare_normal, None
        if normal is None:
            angle, radius = self.random() * tau, sqrt(-2.0 * log(1.0 - self.random()))
            normal, self._spare_normal = cos(angle) * radius, sin(angle) * radius
        return mu + normal * sigma


_shared = Random()
seed, random, getrandbits, uniform = _shared.seed, _shared.random, _shared.getrandbits, _shared.uniform
randrange, randint, gauss = _shared.randrange, _shared.randint, _shared.gauss
choice, choices, sample, shuffle = _shared.choice, _shared.choices, _shared.sample, _shared.shuffle
expovariate, getstate, setstate = _shared.expovariate, _shared.getstate, _shared.setstate
triangular, normalvariate = _shared.triangular, _shared.normalvariate
