# Where CPython's `json` has its exception.

from _json_reading import JSONDecodeError as JSONDecodeError
