# Bytes as text, in bases 16, 32 and 64.

_LETTERS = b"ABCDEFGHIJKLMNOPQRSTUVWXYZ"
_BASE_64 = _LETTERS + b"abcdefghijklmnopqrstuvwxyz0123456789"


def _regrouped(numbers: Any, size: int, wanted: int) -> list[int]:
    bits = "".join([f"{number:0{size}b}" for number in numbers])
    return [int(bits[at : at + wanted].ljust(wanted, "0"), 2) for at in range(0, len(bits), wanted)]


def _codec(digits: bytes, group: int) -> tuple[Any, Any]:
    """The functions that encode and decode, where a text has whole groups of so many digits."""
    size = len(digits).bit_length() - 1

    def encode(s: Any) -> bytes:
        if not isinstance(s, (bytes, bytearray)):
            raise TypeError(f"a bytes-like object is required, not '{_type_name(s)}'")
        text = bytes([digits[digit] for digit in _regrouped(s, 8, size)])
        return text + b"=" * (-len(text) % group)

    def decode(s: Any) -> bytes:
        text = s.encode() if isinstance(s, str) else bytes(s)
        values = [digits.find(byte) for byte in text.rstrip(b"=")]
        if -1 in values or len(text) != len(values) + -len(values) % group or len(values) * size % 8 >= size:
            _refuse(f"decoding text that is not well formed in base {len(digits)}")
        return bytes(_regrouped(values, size, 8)[: len(values) * size // 8])

    return encode, decode


b16encode, b16decode = _codec(b"0123456789ABCDEF", 2)
b32encode, b32decode = _codec(_LETTERS + b"234567", 8)
b64encode, b64decode = standard_b64encode, standard_b64decode = _codec(_BASE_64 + b"+/", 4)
urlsafe_b64encode, urlsafe_b64decode = _codec(_BASE_64 + b"-_", 4)
