ring = [1]
ring.append(ring)
table = {"n": 1}
table["self"] = table
knot = ([],)
knot[0].append(knot)
print(ring[1][1][0], table["self"]["self"]["n"], knot[0][0] is knot)


def make():
    left, right = [], {}
    left.append(right)
    right["left"] = left
    return left


print(len(make()[0]["left"]) + 1, ring, table)
