# Judging tests, and the report. `place` is where a test or a block was written.

var __passed = 0
var __failed = 0
var __stopped = 0

fun __judge(place, holds :: Boolean, why) block:
  if holds block: __passed := __passed + 1
  else:
    __failed := __failed + 1
    print(place + ": failed: " + why())
  end
  nothing
end

fun __is(place, found, wanted):
  __judge(place, found == wanted, lam(): torepr(found) + " is not " + torepr(wanted) end)
end

fun __is-not(place, found, other):
  __judge(place, found <> other, lam(): "both sides are " + torepr(found) end)
end

fun __is-near(found, wanted): within(0.000001)(found, wanted) end

fun __is-by(place, found, wanted, are-alike):
  __judge(place, are-alike(found, wanted), lam(): torepr(found) + " is not like " + torepr(wanted) end)
end

fun __satisfies(place, verdict, found, predicate):
  __judge(place, predicate(found) == verdict, lam(): "the predicate is " + torepr(not(verdict)) + " of " + torepr(found) end)
end

fun __raises(place, outcome, part :: String):
  {ended-well; found} = outcome
  if ended-well: __judge(place, false, lam(): "there was no error, and the value was " + torepr(found) end)
  else: __judge(place, string-contains(tostring(found), part), lam(): "the error was " + torepr(found) end)
  end
end

fun __does-not-raise(place, outcome):
  __judge(place, outcome.{0}, lam(): "the error was " + torepr(outcome.{1}) end)
end

fun __check(place, outcome):
  when not(outcome.{0}) block:
    __stopped := __stopped + 1
    print(place + ": this block stopped: " + tostring(outcome.{1}))
  end
end

fun __count(count, noun): tostring(count) + " " + noun + if count == 1: "" else: "s" end end

fun __summary() block:
  stops = if __stopped == 0: "" else: "; " + __count(__stopped, "block") + " stopped" end
  print(tostring(__passed) + " of " + __count(__passed + __failed, "test") + " passed" + stops)
  when (__failed + __stopped) > 0: %("exit", 1) end
end
