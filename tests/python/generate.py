"""Writes random Python programs that end, and print the same in every run of CPython.

    python3 generate.py SEED [STATEMENTS [unordered]]

Each expression is made for a type, so most run without error. Every top-level statement is guarded, and prints the kind
of any error that it raises.
"""

import random
import re
import sys
from collections.abc import Callable

from templates import EXPRESSIONS, LITERALS, STATEMENTS

TYPES = list(EXPRESSIONS)
HOLE = re.compile(r"<(\$?)(\w+)>")
# What is stored is cut down to size, so that a loop cannot make it grow without bound.
BOUNDED = {"int": "({}) % 1000", "str": "({})[:12]", "list": "({})[:8]", "words": "({})[:8]", "tuple": "({})[:8]"}
# How a value of a type is written where it may be printed.
SHOWN: dict[str, str] = {}


class Generator:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.variables = {kind: [f"{kind}_{letter}" for letter in "ab"] for kind in TYPES}
        self.functions: list[tuple[str, list[str], str]] = []
        self.count = 0

    def fresh(self, prefix: str) -> str:
        self.count += 1
        return f"{prefix}{self.count}"

    def filled(self, template: str, depth: int) -> str:
        """`<int>` is an expression, `<$int>` a variable, and `<any>` an expression of any type."""

        def fill(hole: re.Match[str]) -> str:
            kind = self.random.choice(TYPES) if hole[2] == "any" else hole[2]
            if hole[2] == "any" and not hole[1]:
                return SHOWN.get(kind, "{}").format(self.expression(kind, depth))
            return self.random.choice(self.variables[kind]) if hole[1] else self.expression(kind, depth)

        return HOLE.sub(fill, template)

    def expression(self, kind: str, depth: int) -> str:
        choose = self.random.choice
        if kind not in EXPRESSIONS:
            return choose(LITERALS[kind])
        if depth == 0 or self.random.random() < 0.15:
            return choose(self.variables[kind] if self.random.random() < 0.5 else LITERALS[kind])
        calls = [
            f"{name}({', '.join(f'<{one}>' for one in parameters)})"
            for name, parameters, result in self.functions
            if result == kind
        ]
        template = choose([*EXPRESSIONS[kind], *calls * 3, f"(<{kind}> if <bool> else <{kind}>)"])
        return self.filled(template, depth - 1)

    def stored(self, kind: str) -> str:
        return BOUNDED.get(kind, "{}").format(self.expression(kind, 2))

    def block(self, depth: int, in_loop: bool) -> list[str]:
        lines = [line for _ in range(self.random.randint(1, 2)) for line in self.statement(depth, in_loop)]
        return indented(lines)

    def statement(self, depth: int, in_loop: bool) -> list[str]:
        choose, kind = self.random.choice, self.random.choice(TYPES)
        makers: list[Callable[[], list[str]]] = [
            lambda: [self.filled("print(<any>)", 3)],
            lambda: [self.filled("print(<any>, <any>)", 2)],
            lambda: [f"{choose(self.variables[kind])} = {self.stored(kind)}"],
            lambda: [self.filled(choose(STATEMENTS), 1)],
            lambda: [self.filled(choose(STATEMENTS), 1)],
        ]
        if in_loop:
            makers.append(lambda: [self.filled("if <bool>:", 1), "    " + choose(["break", "continue"])])
        if depth > 0:
            makers += [lambda: self.branches(depth - 1, in_loop), lambda: self.loop(depth - 1)]
        return choose(makers)()

    def branches(self, depth: int, in_loop: bool) -> list[str]:
        heads = self.random.choice(
            [
                ["if <bool>:"],
                ["if <any>:", "else:"],
                ["if <bool>:", "elif <bool>:", "else:"],
                ["try:", "except (LookupError, ValueError):"],
                ["try:", "except ArithmeticError:", "else:", "finally:"],
            ]
        )
        return [line for head in heads for line in [self.filled(head, 2), *self.block(depth, in_loop)]]

    def loop(self, depth: int) -> list[str]:
        turn = self.fresh("turn")
        head = self.random.choice(
            [
                ["for <$int> in range(<small>):"],
                ["for <$int> in <list>[:3]:"],
                ["for <$int>, <$str> in enumerate(<words>[:3]):"],
                ["for <$str>, <$int> in list(<dict>.items())[:3]:"],
                [f"{turn} = 0", f"while {turn} < 3 and <bool>:", f"    {turn} += 1"],
            ]
        )
        lines = [self.filled(line, 1) for line in head] + self.block(depth, True)
        return lines + (["else:", *self.block(depth, False)] if self.random.random() < 0.2 else [])

    def function(self) -> list[str]:
        name, result = self.fresh("function"), self.random.choice(TYPES)
        parameters = self.random.sample(TYPES, self.random.randint(0, 2))
        names = [self.variables[kind][0] for kind in parameters]
        shared = [one for variables in self.variables.values() for one in variables if one not in names]
        body = [*self.block(1, False), f"    return {self.stored(result)}"]
        used = [one for one in shared if one in "\n".join(body)]
        self.functions.append((name, parameters, result))
        return [f"def {name}({', '.join(names)}):", *([f"    global {', '.join(used)}"] if used else []), *body]

    def program(self, size: int) -> str:
        lines = []
        for _ in range(size):
            if len(self.functions) < 3 and self.random.random() < 0.15:
                lines += self.function()
            else:
                lines += ["try:", *indented(self.statement(2, False))]
                lines += ["except Exception as error:", "    print(type(error).__name__)"]
        text = "\n".join(lines)
        used = [(one, kind) for kind, variables in self.variables.items() for one in variables if one in text]
        start = [f"{one} = {self.random.choice(LITERALS[kind])}" for one, kind in used]
        return "\n".join([*start, text, f"print({', '.join(SHOWN.get(kind, '{}').format(one) for one, kind in used)})"])


def indented(lines: list[str]) -> list[str]:
    return ["    " + line for line in lines]


def hide_the_order_of_sets() -> None:
    """The order of a set depends on how it was built, which the program for a step cannot repeat."""
    SHOWN["set"] = "sorted({})"
    for templates in (*EXPRESSIONS.values(), STATEMENTS):
        templates[:] = [one for one in templates if not re.search(r"set>\.pop|list\(<set|<set>, key|str\(\{", one)]


if __name__ == "__main__":
    if sys.argv[3:] == ["unordered"]:
        hide_the_order_of_sets()
    print(Generator(int(sys.argv[1])).program(int(sys.argv[2]) if len(sys.argv) > 2 else 20))
