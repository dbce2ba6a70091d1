import math
import math as m, string
from parts import shapes
from parts.shapes import area as measured, SIDES
from parts.shapes import *
import parts.shapes


def late():
    from math import floor, ceil

    return floor(1.5), ceil(1.5)


print(math.sqrt(4), m is math, string.digits, late(), measured(2), SIDES, area(3), shapes.calls, parts.shapes.__name__)
shapes.SIDES = 5
print(shapes.sides(), SIDES)
try:
    from parts.shapes import volume
except ImportError:
    print("no volume")
