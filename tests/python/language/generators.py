def countdown(n):
    while n:
        yield n
        n -= 1
    return "end"


def relay():
    result = yield from countdown(2)
    yield from [result]


def averages():
    total = count = 0
    try:
        while True:
            try:
                total += yield total / count if count else None
                count += 1
            except ValueError:
                total = count = 0
    finally:
        print("closed")


def walk(tree):
    for branch in tree:
        if isinstance(branch, list):
            yield from walk(branch)
        else:
            yield branch


print(list(countdown(3)), list(relay()), list(walk([1, [2, [3]], 4])))
running = averages()
print(next(running), running.send(2), running.send(4), running.throw(ValueError()), running.send(9))
running.close()
source = countdown(1)
print(next(source))
try:
    next(source)
except StopIteration as stop:
    print(stop.value, next(source, "spent"))
squares = (n * n for n in range(4) if n != 1)
print(next(squares), list(squares), list(squares), any(1 / n for n in (1, 0)))
try:
    list(1 / n for n in (1, 0))
except ZeroDivisionError as error:
    print(error)


class Evens:
    def __init__(self):
        self.n = 0

    def __iter__(self):
        return self

    def __next__(self):
        self.n += 2
        if self.n > 6:
            raise StopIteration
        return self.n


print([n for n in Evens()], sum(Evens()), list(zip(Evens(), "ab")))
