def account(balance):
    def deposit(amount):
        nonlocal balance
        balance += amount
        return balance

    def peek():
        return balance

    deposit(1)
    return deposit, peek


def twice(function):
    def wrapper(x):
        return function(function(x))

    return wrapper


@twice
def increment(x):
    global calls
    calls += 1
    return x + 1


calls = 0
balance = "unrelated"
put, get = account(10)
print(put(5) + get(), balance, put.__name__)
print(increment(0), calls)
late = [lambda: i for i in range(2)]
early = [lambda i=i: i for i in range(2)]
print([f() for f in late + early])
