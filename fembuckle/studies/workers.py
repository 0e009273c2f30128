"""How many worker processes to start, and in what environment."""

import os

_THREADS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
# Without a safe path, a user's random.py in the working folder would hide the standard one.
ENVIRONMENT = dict.fromkeys((*_THREADS, "PYTHONSAFEPATH"), "1")


def cores() -> int:
    """Those that this process may use, which in a container are fewer than the machine's."""
    from loky import cpu_count

    return min(cpu_count(), 60) if os.name == "nt" else cpu_count()  # Windows waits on 63 handles at most
