# Lists: their functions, and their methods.

empty = [list: ]

fun link(first, rest :: List): %("link", first, rest) end
fun is-List(value): %("type-of", value) == "List" end
fun is-empty(value): is-List(value) and cases(List) value: | empty => true | else => false end end
fun is-link(value): is-List(value) and not(is-empty(value)) end

fun fold(f, base, items :: List):
  cases(List) items:
    | empty => base
    | link(first, rest) => fold(f, f(base, first), rest)
  end
end

fun foldl(f, base, items :: List): fold(f, base, items) end
fun foldr(f, base, items :: List): fold(f, base, reverse(items)) end

fun map(f, items :: List):
  cases(List) items:
    | empty => items
    | link(first, rest) => link(f(first), map(f, rest))
  end
end

fun map2(f, items :: List, others :: List):
  if is-empty(items) or is-empty(others): empty
  else: link(f(items.first, others.first), map2(f, items.rest, others.rest))
  end
end

fun map_n(f, start :: Number, items :: List): map2(f, range(start, start + length(items)), items) end

fun filter(f, items :: List):
  cases(List) items:
    | empty => items
    | link(first, rest) => if f(first): link(first, filter(f, rest)) else: filter(f, rest) end
  end
end

fun each(f, items :: List):
  cases(List) items block:
    | empty => nothing
    | link(first, rest) =>
      f(first)
      each(f, rest)
  end
end

fun find(f, items :: List):
  cases(List) items:
    | empty => none
    | link(first, rest) => if f(first): some(first) else: find(f, rest) end
  end
end

fun any(f, items :: List): is-some(find(f, items)) end
fun all(f, items :: List): is-none(find(lam(item): not(f(item)) end, items)) end
fun member(items :: List, wanted): any(_ == wanted, items) end
fun length(items :: List): fold(lam(count, _): count + 1 end, 0, items) end
fun sum(items :: List): fold(_ + _, 0, items) end
fun append(front :: List, back :: List): front + back end
fun reverse(items :: List): fold(lam(done, item): link(item, done) end, __drop(items, length(items)), items) end
fun get(items :: List, index :: Number): __drop(items, index).first end
fun last(items :: List): reverse(items).first end
fun repeat(count :: Number, item): map(lam(_): item end, range(0, count)) end
fun sort(items :: List): sort-by(items, _ < _, _ == _) end

fun range(start :: Number, stop :: Number):
  if start > stop: raise("range: the start is greater than the stop") else: range-by(start, stop, 1) end
end

fun range-by(start :: Number, stop :: Number, step :: Number):
  ask:
    | step == 0 then: raise("range-by: the step is 0")
    | ((stop - start) * step) > 0 then: link(start, range-by(start + step, stop, step))
    | otherwise: empty
  end
end

fun distinct(items :: List):
  cases(List) items:
    | empty => items
    | link(first, rest) => if member(rest, first): distinct(rest) else: link(first, distinct(rest)) end
  end
end

fun join-str(items :: List, separator :: String):
  cases(List) items:
    | empty => ""
    | link(first, rest) => fold(lam(text, item): text + separator + tostring(item) end, tostring(first), rest)
  end
end

fun sort-by(items :: List, is-less, is-equal):
  half = num-floor(length(items) / 2)
  if half == 0: items
  else: __merge(sort-by(__take(items, half), is-less, is-equal), sort-by(__drop(items, half), is-less, is-equal), is-less)
  end
end

fun __merge(a, b, is-less):
  ask:
    | is-empty(a) then: b
    | is-empty(b) then: a
    | is-less(b.first, a.first) then: link(b.first, __merge(a, b.rest, is-less))
    | otherwise: link(a.first, __merge(a.rest, b, is-less))
  end
end

fun __take(items, count):
  if count == 0: __drop(items, length(items)) else: link(__within(items, count).first, __take(items.rest, count - 1)) end
end

fun __drop(items, count):
  if count == 0: items else: __drop(__within(items, count).rest, count - 1) end
end

fun __within(items, count):
  if (count < 0) or is-empty(items): raise("the index is outside the list") else: items end
end

__list-methods = {
  method length(self): length(self) end,
  method map(self, f): map(f, self) end,
  method filter(self, f): filter(f, self) end,
  method each(self, f): each(f, self) end,
  method find(self, f): find(f, self) end,
  method any(self, f): any(f, self) end,
  method all(self, f): all(f, self) end,
  method foldl(self, f, base): foldl(lam(done, item): f(item, done) end, base, self) end,
  method foldr(self, f, base): foldr(lam(done, item): f(item, done) end, base, self) end,
  method member(self, wanted): member(self, wanted) end,
  method append(self, back): append(self, back) end,
  method push(self, item): link(item, self) end,
  method reverse(self): reverse(self) end,
  method get(self, index): get(self, index) end,
  method last(self): last(self) end,
  method take(self, count): __take(self, count) end,
  method drop(self, count): __drop(self, count) end,
  method sort(self): sort(self) end,
  method sort-by(self, is-less, is-equal): sort-by(self, is-less, is-equal) end,
  method join-str(self, separator): join-str(self, separator) end
}
