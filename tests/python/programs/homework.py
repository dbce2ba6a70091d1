# %% temperatures
def to_fahrenheit(c):
    return c * 9 / 5 + 32

print("Celsius".ljust(10) + "Fahrenheit".rjust(12))
print("-" * 22)
for c in range(-10, 41, 25):
    print("%-10d%12.1f" % (c, to_fahrenheit(c)))

# %% change
cents = int(round(4.87 * 100))
for name, worth in [("dollar", 100), ("quarter", 25), ("dime", 10), ("nickel", 5), ("cent", 1)]:
    count, cents = divmod(cents, worth)
    if count:
        print(count, name + ("s" if count != 1 else ""))

# %% loan
balance, rate, payment, month = 1500.0, 0.18, 320, 0
while balance > 0:
    month += 1
    interest = balance * rate / 12
    balance = max(0, balance + interest - payment)
    print(f"{month:>2} | {interest:8.2f} | ${balance:>10,.2f}")
print("Paid off in {} months ({:.1%} a year)".format(month, rate))

# %% table
for row in range(1, 5):
    for column in range(1, 5):
        print(row * column, end="\t")
    print()

# %% diamond
n = 3
for i in list(range(n)) + list(range(n - 2, -1, -1)):
    print(("*" * (2 * i + 1)).center(2 * n + 1, "."))

# %% grades
scores = {"Ada": [91, 78, 99], "Bo": [55, 61], "Cy": []}
def letter(mean):
    for floor, mark in ((90, "A"), (80, "B"), (70, "C")):
        if mean >= floor:
            return mark
    return "F"

for student in sorted(scores):
    try:
        mean = sum(scores[student]) / len(scores[student])
    except ZeroDivisionError as error:
        print(student, "has no marks:", error)
    else:
        print(student, round(mean, 2), letter(mean), sep=": ")

# %% quadratic
import math

def roots(a, b, c):
    d = b**2 - 4 * a * c
    if d < 0:
        return None
    return (-b + math.sqrt(d)) / (2 * a), (-b - math.sqrt(d)) / (2 * a)

print(roots(1, -3, 2), roots(2, 1, -7), roots(1, 0, 1))
print("Area:", format(math.pi * 2.5**2, ".3f"), math.floor(-2.5), math.ceil(2.1))

# %% guess_root
def newton(x, epsilon=1e-9):
    guess, steps = x / 2.0, 0
    while abs(guess * guess - x) >= epsilon:
        guess -= (guess**2 - x) / (2 * guess)
        steps += 1
    return guess, steps

print(newton(2), newton(1e6, epsilon=0.01))

# %% bank
class InsufficientFunds(Exception):
    def __init__(self, needed):
        super().__init__(f"need {needed:.2f} more")
        self.needed = needed

class Account:
    opened = 0

    def __init__(self, owner, balance=0):
        self.owner = owner
        self.__balance = balance
        Account.opened += 1

    @property
    def balance(self):
        return self.__balance

    def withdraw(self, amount):
        if amount > self.__balance:
            raise InsufficientFunds(amount - self.__balance)
        self.__balance -= amount

    def __str__(self):
        return "%s: $%.2f" % (self.owner, self.balance)

account = Account("Ada", 50)
for amount in (20, 45.5):
    try:
        account.withdraw(amount)
    except InsufficientFunds as e:
        print(type(e).__name__, e, e.needed)
    finally:
        print(account, Account.opened)

# %% word_count
import string

text = "It was the best of times, it was the worst of times!"
counts = {}
for word in text.lower().translate(str.maketrans("", "", string.punctuation)).split():
    counts[word] = counts.get(word, 0) + 1
for word, count in sorted(counts.items(), key=lambda item: (-item[1], item[0]))[:4]:
    print(f"{word:<8}{'#' * count}")
print(max(counts, key=counts.get), list(counts.values()), counts.keys())

# %% noughts
board = [[" "] * 3 for _ in range(3)]
for turn, (r, c) in enumerate([(0, 0), (0, 1), (1, 1), (2, 1), (2, 2)]):
    board[r][c] = "XO"[turn % 2]
print("\n-+-+-\n".join("|".join(row) for row in board))
lines = board + [list(column) for column in zip(*board)] + [[board[i][i] for i in range(3)]]
print([line[0] for line in lines if len(set(line)) == 1 and line[0] != " "])

# %% hanoi
def hanoi(n, source="A", spare="B", target="C"):
    if n == 0:
        return 0
    moves = hanoi(n - 1, source, target, spare)
    print("Move disk", n, "from", source, "to", target)
    return moves + 1 + hanoi(n - 1, spare, source, target)

print(hanoi(2), "moves")

# %% parsing
for entry in ["12", " 7 ", "3.5", "", "twelve"]:
    try:
        print(int(entry) * 2)
    except ValueError as error:
        print("Error:", error)

# %% shapes
class Shape:
    def area(self):
        raise NotImplementedError("area")

    def __repr__(self):
        return f"{self.__class__.__name__}({self.area():g})"

    def __lt__(self, other):
        return self.area() < other.area()

class Rectangle(Shape):
    def __init__(self, w, h):
        self.w, self.h = w, h

    def area(self):
        return self.w * self.h

class Square(Rectangle):
    def __init__(self, side):
        Rectangle.__init__(self, side, side)

shapes = [Square(3), Rectangle(2, 1.25), Square(1)]
print(sorted(shapes), max(shapes), isinstance(shapes[0], Rectangle), type(shapes[1]))

# %% sets
evens, threes = set(range(0, 20, 2)), {n for n in range(20) if n % 3 == 0}
print(evens & threes, evens - threes, threes ^ {0, 1}, {10, 20, 30, 40}, set("aaa"))
print(type(3), type(3.0), type("3"), type([]), type(None), 7 / 2, 7 // 2, -7 // 2, 2**100, 0.1 + 0.2)

# %% copies
import copy

grid = [[1, 2], [3, 4]]
shallow, deep = copy.copy(grid), copy.deepcopy(grid)
grid[0].append(9)
print(shallow, deep, shallow[0] is grid[0], id(deep) == id(grid))
