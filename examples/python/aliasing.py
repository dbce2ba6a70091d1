# Two names for one list, and a default value that all calls share.
def add(item, bag=[]):
    bag.append(item)
    return len(bag)


first = [1]
second = first
second.append(2)
print(first, add("a") + add("b"))
