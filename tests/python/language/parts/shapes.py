SIDES = 4
calls = 0
print("loading")


def area(side):
    global calls
    calls += 1
    return side * side


def sides():
    return SIDES


if __name__ == "__main__":
    print("not reached")
