# Digests, packed bytes, arrays and codes.
import base64, binascii, codecs, hashlib, struct
from array import array

for name in ("md5", "sha1", "sha256", "sha512"):
    for data in (b"", b"abc", b"x" * 56, b"y" * 130):
        print(getattr(hashlib, name)(data).hexdigest())
digest = hashlib.new("md5", b"a")
digest.update(b"bc")
print(digest.digest(), digest.digest_size, digest.block_size)
for format, values in [
    (">hHq", (-2, 65535, -5)), ("bi?2xl", (1, 2, 3, 4)), ("<3s c2B", (b"ab", b"z", 1, 2)), ("!ffff", (0.1, -0.0, 1e-40, float("inf"))),
    ("ddd", (5e-324, -1.5, 1e308)),
]:
    data = struct.pack(format, *values)
    print(data, struct.calcsize(format), struct.unpack(format, data))
for encode, decode in [
    (base64.b16encode, base64.b16decode), (base64.b32encode, base64.b32decode), (base64.b64encode, base64.b64decode),
    (base64.urlsafe_b64encode, base64.urlsafe_b64decode), (binascii.hexlify, binascii.unhexlify),
]:
    print([(encode(data), decode(encode(data))) for data in (b"", b"\xfb", b"\xff\xfe", b"hello", b"hello!")])
print(binascii.crc32(b"The quick brown fox"), codecs.encode("Hello, Zz", "rot13"), codecs.decode(b"\xc3\xa9"))
numbers = array("i", [1, 3, 5])
numbers.append(7), numbers.insert(0, 9), numbers.reverse(), numbers.remove(3)
numbers[0] += 1
print(numbers, numbers[1:], numbers + numbers, numbers.pop(), numbers.tobytes(), 5 in numbers, array("f", [0.1]), array("B"))
for fault in (lambda: numbers.append(1.5), lambda: numbers[9], lambda: array("b", [128]), lambda: struct.unpack("i", b"")):
    try:
        fault()
    except Exception as error:
        print(type(error).__name__)
print([number.hex() for number in (0.1, -2.0, 0.0, 5e-324, 1e300, 0.75)])
for encoding in ("utf-16", "UTF-16BE", "utf_32_le", "utf32"):
    print("é𝔘".encode(encoding), "é𝔘".encode(encoding).decode(encoding))
sieve = bytearray([1]) * 8
sieve[2::2] = bytes(3)
print(sieve, sieve[1:3], sieve[-1], sieve[True], sieve.copy(), bytes([True, 2]), bytes(sieve), bytes(""[:0], "ascii"))
