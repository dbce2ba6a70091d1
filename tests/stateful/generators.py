def countdown(n):
    while n > 0:
        yield n
        n -= 1


for k in countdown(2):
    print(k * 10)
kept = countdown(3)
print(next(kept) + 1)
print(list(kept), sum(x * x for x in [1, 2]))
items = [1, 2]
walker = iter(items)
print(next(walker))
items.append(3)
print(next(walker) + next(walker))
