class Overdrawn(ValueError):
    def __init__(self, amount):
        super().__init__(f"short by {amount}")
        self.amount = amount


def attempt(action):
    try:
        result = action()
    except (KeyError, IndexError) as error:
        return repr(error)
    except Overdrawn as error:
        return error.amount, error.args
    except:
        print("passing on")
        raise
    else:
        return result
    finally:
        print("finally")


def fail(error):
    raise error


print(attempt(lambda: {}["k"]), attempt(lambda: [][0]), attempt(lambda: fail(Overdrawn(3))), attempt(lambda: 1))
try:
    attempt(lambda: 1 / 0)
except ArithmeticError as error:
    print(error)
try:
    try:
        int("x")
    except ValueError as error:
        raise RuntimeError("outer") from error
except RuntimeError as error:
    print(error, repr(error.__cause__), error.__context__ is error.__cause__)


def overriding():
    for n in range(3):
        try:
            if n == 0:
                continue
            return n
        finally:
            print("leaving", n)
            if n == 1:
                break
    return "after"


print(overriding(), attempt(lambda: None))


class Quiet:
    def __enter__(self):
        print("enter")
        return 1, 2

    def __exit__(self, kind, error, traceback):
        print("exit", kind, error)
        return kind is KeyError


def within():
    with Quiet() as (a, b), Quiet():
        return a + b


with Quiet():
    raise KeyError("gone")
print(within())
for bad in (5, TypeError):
    try:
        raise bad
    except TypeError as error:
        print(repr(error))
