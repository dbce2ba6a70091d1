class Point:
    __match_args__ = ("x", "y")

    def __init__(self, x, y):
        self.x, self.y = x, y


def describe(value):
    match value:
        case 0 | -1 as small:
            return f"small {small}"
        case None | True:
            return "constant"
        case int(n) if n > 9:
            return "large"
        case str():
            return "text"
        case []:
            return "empty"
        case [first, *rest]:
            return first, rest
        case {"kind": kind, **others}:
            return kind, others
        case Point(0, y=height):
            return f"on the axis at {height}"
        case _:
            return "other"


for value in (-1, None, 10, 5, "a", [], (1, 2, 3), {"kind": 1, "z": 2}, Point(0, 4), Point(1, 1)):
    print(describe(value))
match = 1, 2
match match:
    case a, b:
        print(a + b)
