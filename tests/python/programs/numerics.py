# The rarer functions on numbers.
import cmath, math, random, statistics
from decimal import Decimal, getcontext

for x in (1e-30, 0.1, 0.5, 0.9, 1.5, 2.5, 7.25, 30.0, 150.5, -0.5, -3.7, -160.2):
    print(math.gamma(x), math.lgamma(x), math.asinh(x), math.acosh(1 + abs(x)), math.atanh(x / 200), round(math.erf(x), 14))
    print(math.ulp(x), math.nextafter(x, 0), math.nextafter(x, 1e9))
print(math.nextafter(0, -1), math.nextafter(1, 0), math.erfc(0), math.gamma(5))
for z in (1j, 2 - 3j, -0.5 + 0.9j, -4):
    print(cmath.log(z), cmath.log10(z), cmath.log(z, 2), cmath.sin(z), cmath.cos(z), cmath.sinh(z), cmath.cosh(z))
data = [2.5, 3.25, 5.5, 11.25, 11.75, 4]
print(statistics.harmonic_mean(data), statistics.harmonic_mean([40, 60]), statistics.geometric_mean(data), statistics.variance(data, 6))
print(statistics.quantiles(data), statistics.quantiles(data, n=10), statistics.quantiles(data, n=5, method="inclusive"))
random.seed("a text")
print(random.random(), random.triangular(1, 5, 2), random.triangular(), random.normalvariate(10, 2))
for precision in (28, 6):
    getcontext().prec = precision
    for number in map(Decimal, ("1", "2", "0.001", "1.0000001", "123.456", "1000")):
        print(number.ln(), number.log10(), number.exp(), (-number).exp(), number ** Decimal("0.5"), number ** Decimal("-1.25"))
print(Decimal(4) ** Decimal("0.5"), Decimal(0).exp())
