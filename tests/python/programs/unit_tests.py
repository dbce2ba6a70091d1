import unittest
from unittest import mock
from unittest.mock import patch
import io


def greet():
    print("hi", input("name? "))


class T(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        print("class")

    def setUp(self):
        self.x = [1]

    def tearDown(self):
        print("down", self.id())

    def test_b(self):
        self.assertEqual(self.x, [1])
        self.assertAlmostEqual(0.1 + 0.2, 0.3)
        self.assertCountEqual([1, 2], [2, 1])
        with self.assertRaises(ValueError) as err:
            int("x")
        print(type(err.exception), err.exception.args[0])
        self.assertRaisesRegex(KeyError, "a", lambda: {}["a"])

    def test_a(self):
        for i in range(3):
            with self.subTest(i=i):
                self.assertLess(i, 5)

    @unittest.skip("no")
    def test_c(self):
        print("never")

    @patch("builtins.input", side_effect=["Ann"])
    @patch("sys.stdout", new_callable=io.StringIO)
    def test_d(self, out, inp):
        greet()
        self.assertEqual(out.getvalue(), "hi Ann\n")
        inp.assert_called_once_with("name? ")

    def test_e(self):
        with mock.patch("builtins.print") as p, patch("builtins.input", return_value="B"):
            greet()
        print(p.call_args, p.call_count)


print(unittest.main(exit=False).result)


import sys


def f(n):
    if n == 0:
        return 0
    return 1 + f(n - 1)


for n in (995, 997, 998, 999, 1000):
    try:
        print(f(n))
    except RecursionError:
        print("deep", n)
