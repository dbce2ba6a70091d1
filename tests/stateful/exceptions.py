class Overdrawn(Exception):
    def __init__(self, amount):
        super().__init__(f"short by {amount}")
        self.amount = amount


def risky(n):
    try:
        if n == 0:
            raise Overdrawn(n + 5)
        return 10 // (n - 1)
    except ZeroDivisionError:
        print("again")
        raise
    finally:
        print("leaving", n)


for n in range(3):
    try:
        print(1 + risky(n))
    except Overdrawn as error:
        print(error, error.amount + 1)
    except (KeyError, ArithmeticError) as error:
        print(type(error).__name__)
        continue
    else:
        print("fine")
try:
    assert n < 1, "too " + "large"
except AssertionError as error:
    print(error)
