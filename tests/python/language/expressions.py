print(1 + 2 * 3, 7 / 2, 7 // 2, -7 // 2, -7 % 3, 2**10, 2**-1, -2**2, (-2) ** 2, 2**3**2)
print(1 << 4, 256 >> 2, 6 & 3, 6 | 3, 6 ^ 3, ~5, +3, - -3, True + True, 0x1F, 0o17, 0b11, 1_000, 1e3, 1.5e-7, .5, 5.)
print(1 < 2 < 3, 1 < 3 < 2, 1 == 1.0 != 2 >= 2, 1 in [1] in [[1]], 2 not in (1,), None is None, [] is not [])
print(0 or "a", 1 and [], not 0, not [1], None or 0 or "", 3 if "" else 4)


def noisy(value):
    print("noisy", value)
    return value


print(noisy(1) < noisy(2) < noisy(0) < noisy(5))
print({noisy("k"): noisy("v")}, [noisy(1), *noisy((2, 3)), noisy(4)], (*"ab", 1), {**{"a": 1}, "b": 2}, {*[1]})
xs = [0, 1, 2, 3, 4, 5]
print(xs[1], xs[-1], xs[1:3], xs[:2], xs[4:], xs[::2], xs[::-1], xs[1:5:2], xs[:], "hello"[1:-1], (1, 2, 3)[1:])
if (size := len(xs)) > 3:
    print(size, [last := x for x in xs if x % 2], last)
name, width = "Ada", 7
print(f"{name}|{name!r}|{name:>{width}}|{3.14159:.2f}|{width=}|{{}}|{1 + 1:03d}|{xs[0]}|{'a' if xs else 'b'}" " end")
print("a" 'b' """c
d""", r"\n\d", "\x41\u00e9\101\t|", "it's", 'say "x"', b"ab")
print([x * y for x in range(3) for y in range(x) if y], {x % 2 for x in xs}, {x: x * x for x in (1, 2)})
print(sum(x * x for x in xs), [[y for y in range(x)] for x in range(3)], [f() for f in [lambda: x for x in range(2)]])
x = "outer"
print([x for x in x], x, (lambda a, b=2, *c, d=4, **e: (a, b, c, d, e))(1, z=5), (), (1,), ..., {})
