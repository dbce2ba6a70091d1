class Shape:
    made = 0

    def __init__(self, name):
        self.name = name
        self.links = []
        Shape.made += 1

    def describe(self):
        return self.name + " " + str(self.area())

    def __str__(self):
        return "<" + self.name + ">"


class Square(Shape):
    def __init__(self, side):
        super().__init__("square")
        self.side = side

    def area(self):
        return self.side * self.side

    @property
    def half(self):
        return self.side / 2

    @staticmethod
    def unit():
        return Square(1)


class Door:
    def __enter__(self):
        return 1

    def __exit__(self, *error):
        print("shut")


one = Square(3)
same = one
same.links.append(one)
same.side += 1
describe = one.describe
print(describe(), one, one.half, Square.unit().area(), Shape.made)
with Door() as count:
    print(count + 1, one.links[0] is same)
