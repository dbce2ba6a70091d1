# Pyret's global functions, but for those on lists.

fun raise(error): %("raise", error) end
fun print(value): %("print", value) end
fun tostring(value): %("to-string", value) end
fun torepr(value): %("to-repr", value) end
fun to-string(value): %("to-string", value) end
fun to-repr(value): %("to-repr", value) end

fun not(truth :: Boolean): %("not", truth) end
fun equal-always(a, b): a == b end
fun equal-now(a, b): a == b end
fun within(tolerance :: Number): lam(a, b): %("within", tolerance, a, b) end end

fun is-number(value): %("type-of", value) == "Number" end
fun is-string(value): %("type-of", value) == "String" end
fun is-boolean(value): %("type-of", value) == "Boolean" end
fun is-object(value): %("type-of", value) == "Object" end
fun is-function(value): %("is-function", value) end
fun is-nothing(value): value == nothing end

# Numbers

PI = ~3.141592653589793

fun num-equal(a :: Number, b :: Number): a == b end
fun num-abs(a :: Number): %("abs", a) end
fun num-max(a :: Number, b :: Number): if a >= b: a else: b end end
fun num-min(a :: Number, b :: Number): if a <= b: a else: b end end
fun num-modulo(a :: Number, b :: Number): %("modulo", a, b) end
fun num-remainder(a :: Number, b :: Number): a - (b * num-truncate(a / b)) end
fun num-sqr(a :: Number): a * a end
fun num-sqrt(a :: Number): if a < 0: raise("num-sqrt: expected a number that is not negative") else: %("sqrt", a) end end
fun num-expt(a :: Number, b :: Number): __real(%("expt", a, b)) end
fun num-exp(a :: Number): %("exp", a) end
fun num-log(a :: Number): if a <= 0: raise("num-log: expected a positive number") else: %("log", a) end end
fun num-sin(a :: Number): %("sin", a) end
fun num-cos(a :: Number): %("cos", a) end
fun num-tan(a :: Number): %("tan", a) end
fun num-asin(a :: Number): __real(%("asin", a)) end
fun num-acos(a :: Number): __real(%("acos", a)) end
fun num-atan(a :: Number): %("atan", a) end
fun num-floor(a :: Number): %("exact", %("floor", a)) end
fun num-ceiling(a :: Number): %("exact", %("ceiling", a)) end
fun num-truncate(a :: Number): %("truncate", a) end
fun num-round(a :: Number): if a < 0: num-ceiling(a - 1/2) else: num-floor(a + 1/2) end end
fun num-round-even(a :: Number): %("exact", %("round", a)) end
fun num-is-integer(a :: Number): %("exact-integer?", a) end
fun num-is-rational(a :: Number): %("exact?", a) end
fun num-is-roughnum(a :: Number): %("inexact?", a) end
fun num-is-positive(a :: Number): a > 0 end
fun num-is-negative(a :: Number): a < 0 end
fun num-to-roughnum(a :: Number): %("inexact", a) end
fun num-to-rational(a :: Number): %("exact", a) end
fun num-to-string(a :: Number): tostring(a) end

fun __real(a): if %("real?", a): a else: raise("the result is not a real number") end end

# Strings

fun string-equal(a :: String, b :: String): a == b end
fun string-length(a :: String): %("string-length", a) end
fun string-append(a :: String, b :: String): a + b end
fun string-substring(a :: String, start :: Number, stop :: Number): %("substring", a, start, stop) end
fun string-char-at(a :: String, index :: Number): %("substring", a, index, index + 1) end
fun string-contains(a :: String, part :: String): string-index-of(a, part) >= 0 end
fun string-to-upper(a :: String): %("string-upcase", a) end
fun string-to-lower(a :: String): %("string-downcase", a) end
fun string-toupper(a :: String): string-to-upper(a) end
fun string-tolower(a :: String): string-to-lower(a) end
fun string-repeat(a :: String, count :: Number): %("sequence-repeat", a, count) end
fun string-explode(a :: String): map(string-char-at(a, _), range(0, string-length(a))) end
fun string-replace(a :: String, old :: String, new :: String): join-str(string-split-all(a, old), new) end
fun string-to-code-point(a :: String): %("char->integer", %("string-ref", a, 0)) end
fun string-from-code-point(code :: Number): %("string", %("integer->char", code)) end
fun string-to-code-points(a :: String): map(string-to-code-point, string-explode(a)) end

fun string-index-of(a :: String, part :: String):
  index = %("string-search", a, part)
  if index == false: -1 else: index end
end

fun string-split-all(a :: String, separator :: String):
  if separator == "": string-explode(a) else: %("split", a, separator) end
end

fun string-to-number(a :: String):
  number = %("string->number", "#e" + a)
  if is-number(number) and %("real?", number): some(number) else: none end
end
