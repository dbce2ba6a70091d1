# Bytes in hexadecimal, and their checksum.


class Error(ValueError):
    pass


def hexlify(data: Any, /) -> bytes:
    return bytes(data).hex().encode()


def unhexlify(hexstr: Any, /) -> bytes:
    text = hexstr if isinstance(hexstr, str) else hexstr.decode()
    if len(text) % 2 or text.strip("0123456789abcdefABCDEF"):
        raise Error("Odd-length string" if len(text) % 2 else "Non-hexadecimal digit found")
    return bytes.fromhex(text)


b2a_hex, a2b_hex = hexlify, unhexlify


def crc32(data: Any, crc: int = 0, /) -> int:
    if isinstance(data, str):
        raise TypeError("a bytes-like object is required, not 'str'")
    crc = ~crc & 0xFFFFFFFF
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ (crc & 1) * 0xEDB88320
    return crc ^ 0xFFFFFFFF
