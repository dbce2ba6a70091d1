class Animal:
    """A beast."""

    count = 0
    sounds = ["?"]
    loud = [sound * 2 for sound in sounds]

    def __init__(self, name):
        self.name = name
        Animal.count += 1

    def speak(self):
        return f"{self.name} says {self.sounds[0]}"

    def max(self, *items):
        return max(items)

    @classmethod
    def named(cls, name):
        return cls(name)

    @staticmethod
    def legs():
        return 4

    def __repr__(self):
        return f"{type(self).__name__}({self.name!r})"


class Dog(Animal):
    sounds = ["woof"]

    def __init__(self, name, age=1):
        super().__init__(name)
        self._age = age

    def speak(self):
        return super().speak() + "!"

    @property
    def age(self):
        return self._age

    @age.setter
    def age(self, value):
        if value < 0:
            raise ValueError("negative")
        self._age = value


dog = Dog.named("Rex")
dog.age += 2
speak = dog.speak
print(dog, speak(), Animal.speak(dog), dog.age, dog.legs(), Animal.count, dog.max(1, 2), Animal.loud, Animal.__doc__)
print(isinstance(dog, Animal), issubclass(Animal, Dog), vars(dog), hasattr(dog, "tail"), getattr(dog, "tail", 0), Dog)
for action in (lambda: dog.tail, lambda: Dog.tail, lambda: setattr(dog, "age", -1), lambda: dog + 1, lambda: dog < dog):
    try:
        action()
    except Exception as error:
        print(type(error).__name__, error)


class Vector:
    def __init__(self, *parts):
        self.parts = list(parts)

    def __add__(self, other):
        return Vector(*[a + b for a, b in zip(self, other)])

    def __rmul__(self, factor):
        return Vector(*[factor * a for a in self])

    def __neg__(self):
        return -1 * self

    def __eq__(self, other):
        return self.parts == other.parts

    def __lt__(self, other):
        return self.parts < other.parts

    def __len__(self):
        return len(self.parts)

    def __getitem__(self, at):
        return self.parts[at]

    def __setitem__(self, at, value):
        self.parts[at] = value

    def __call__(self, at):
        return self[at]

    def __str__(self):
        return f"<{self.parts}>"


v = Vector(1, 2)
v += v
v[0] += 1
print(v, -v, v != v, v > -v, bool(Vector()), 4 in v, v(0), v[:1])


class A:
    def who(self):
        return "A"


class B(A):
    def who(self):
        return "B" + super().who()


class C(A):
    def who(self):
        return "C" + super(C, self).who()


class D(B, C):
    def __getattr__(self, name):
        return name.upper()


print(D().who(), [cls.__name__ for cls in D.__mro__], D().other)


class Stack(list):
    def peek(self):
        return self[-1]


class Tally(dict):
    def __missing__(self, key):
        return 0


stack, tally = Stack([1]), Tally()
stack.append(2)
tally["a"] += 1
print(stack, stack.peek(), len(stack), isinstance(stack, list), tally, tally["b"])


class Account:
    __slots__ = ("__balance",)

    def __init__(self):
        self.__balance = self.__opening()

    def __opening(self):
        return 5


for action in (lambda: Account().__balance, lambda: Account()._Account__balance, lambda: setattr(Account(), "x", 1)):
    try:
        print(action())
    except AttributeError as error:
        print(error)


class Chain:
    def len(self):
        return "a method"

    class Link:
        def size(self):
            return len("abc")

    class Last(Link):
        pass


print(Chain.Last().size())
