"""Has Treacle read Python files and print them again, and compares CPython's syntax trees of the two texts.

    reprint.py TREACLE [FILE...]

With no files, it takes some of this Python's own library. A file that Treacle refuses is counted, and is no failure.
"""

import ast
import subprocess
import sys
from pathlib import Path

LANGUAGE = Path(__file__).with_suffix(".lang")


def tree(text: str | bytes) -> str:
    """Without what Treacle does not keep: a `u` prefix, the parentheses of a target, and a `None` that is implied."""
    module = ast.parse(text)
    for node in ast.walk(module):
        if isinstance(node, ast.Constant):
            node.kind = None
        if isinstance(node, ast.AnnAssign):
            node.simple = 1
        for field in ("value", "lower", "upper", "step"):
            part = getattr(node, field, None)
            is_none = isinstance(part, ast.Constant) and part.value is None
            if is_none and isinstance(node, ast.Return | ast.Yield | ast.Slice):
                setattr(node, field, None)
    return ast.dump(module)


def difference(file: Path, printed: str) -> str | None:
    try:
        before, after = tree(file.read_bytes()), tree(printed)
    except SyntaxError as error:
        return f"{error.msg}: {error.text}"
    at = next(
        (at for at, (one, other) in enumerate(zip(before + "$", after + "$", strict=False)) if one != other), None
    )
    return None if at is None else f"\n  {before[max(at - 60, 0) : at + 100]}\n  {after[max(at - 60, 0) : at + 100]}"


def main(treacle: str, files: list[Path]) -> int:
    same = refused = 0
    for file in files:
        done = subprocess.run(
            [treacle, "expand", "--lang", LANGUAGE, file], capture_output=True, text=True, check=False
        )
        if done.returncode:
            refused += 1
        elif problem := difference(file, done.stdout):
            print(f"{file}: {problem}")
        else:
            same += 1
    print(f"{same} same, {len(files) - same - refused} different, {refused} refused")
    return int(same == 0 or same + refused < len(files))


if __name__ == "__main__":
    library = sorted(Path(ast.__file__).parent.glob("*.py"))
    sys.exit(main(sys.argv[1], list(map(Path, sys.argv[2:])) or library[::4]))
