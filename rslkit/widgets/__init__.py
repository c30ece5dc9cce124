"""The notebooks' live panels. They exist only in the kernels that `rslkit lab` starts."""

import os

# The variable holds the kernel's own process number, so it means nothing to any process that inherits it.
LAB_VARIABLE = "RSLKIT_LAB"
SHARED_VARIABLE = "RSLKIT_LAB_SHARED"  # a folder that the kernels of one server share

UPLOAD_LIMIT = 100_000_000  # bytes at a time


def in_lab() -> bool:
    return os.environ.get(LAB_VARIABLE) == str(os.getpid())
