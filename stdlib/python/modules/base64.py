# Bytes as text, in base 64.

_DIGITS = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"


def _regrouped(numbers: Any, size: int, wanted: int) -> list[int]:
    bits = "".join([f"{number:0{size}b}" for number in numbers])
    return [int(bits[at : at + wanted].ljust(wanted, "0"), 2) for at in range(0, len(bits), wanted)]


def b64encode(s: Any) -> bytes:
    if not isinstance(s, (bytes, bytearray)):
        raise TypeError(f"a bytes-like object is required, not '{_type_name(s)}'")
    return bytes([_DIGITS[digit] for digit in _regrouped(s, 8, 6)]) + b"=" * (-len(s) % 3)


def b64decode(s: Any) -> bytes:
    data = _listed(s.encode() if isinstance(s, str) else s)
    digits = [_DIGITS.find(byte) for byte in bytes(data).rstrip(b"=")]
    if -1 in digits or len(data) % 4 or len(data) - len(digits) > 2:
        _refuse("`b64decode` of text that is not well formed")
    return bytes(_regrouped(digits, 6, 8)[: len(digits) * 3 // 4])
