# Random choices. They come from `random`, and so are not secret.

import random

_source = random.Random()

choice, randbelow, randbits = _source.choice, _source.randrange, _source.getrandbits
