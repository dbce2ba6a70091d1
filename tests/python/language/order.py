def attempt(action):
    try:
        print(action())
    except KeyError:
        print("stopped")


def noisy(value):
    print("noisy", value)
    return value


def fail():
    raise KeyError


attempt(lambda: print(noisy(1), fail(), noisy(2)))
attempt(lambda: print(end=fail(), sep=noisy("")))
attempt(lambda: print(*fail(), noisy(1)))
attempt(lambda: fail()(noisy(1)))
attempt(lambda: fail().method(noisy(1)))
attempt(lambda: [noisy(1), fail() or 2, *noisy([])])
attempt(lambda: {fail(): noisy(1)})
attempt(lambda: f"{fail()}{noisy(1)}")
attempt(lambda: [1][fail() : noisy(1)])
attempt(lambda: lambda a=fail(), b=noisy(1): 0)
attempt(lambda: 1 < fail() < noisy(2))


def store():
    items = [0]
    items[fail()] = noisy(1)


def show(first, second, third=0):
    print(first, second, third)


def sugars_as_arguments(n, items):
    show(n, second=[item for item in items])
    show(n, second=items or 1, third=n and items)
    show(n, *[item for item in items])
    show(n, **{name: 1 for name in ["second"]})
    print([n, *[item for item in items]], items[n - 1 : n and 2], {n: n, **{item: item for item in items}})
    items[n - 1 : n and 2] = n or 2, 3
    print(items, (n, *(items or ())), {n or 0: items and 1, 5: n})


attempt(store)
sugars_as_arguments(1, [2])


def rebind():
    global chosen
    chosen = holder.action = lambda value: "new"


class Holder:
    pass


for call in (lambda: undefined(noisy(1)), lambda: [].undefined(noisy(1))):
    try:
        call()
    except (NameError, AttributeError) as error:
        print(error)
holder = Holder()
for call in (lambda: chosen(rebind()), lambda: holder.action(rebind())):
    chosen = holder.action = lambda value: "old"
    print(call())
