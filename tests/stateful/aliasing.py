def add(item, bag=[]):
    bag.append(item)
    return len(bag)


def clobber(p, q):
    p[0] = 5
    q += [7]
    p = [0]
    return q[0]


a = [1, 2]
b = a
print(clobber(a, b), a is b, a)
print(add("x") + add("y"))
row = [0] * 2
grid = [row, row, [0, 0]]
grid[0][1] = 1
a, row = row, a
print(grid, a, row)
pair = (a, {"k": a})
pair[1]["k"].append(9)
seen = {1, 2}
other = seen
other.add(3)
print(pair, sorted(seen))
