"""How many threads the numerical libraries may use."""

import os

from threadpoolctl import threadpool_limits

_VARIABLES = ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


def use_one_blas_thread() -> None:
    """For a process that must keep time. BLAS's own threads spin after each call, which takes a whole core.

    The variables reach the libraries that are loaded later, as SciPy's is.
    """
    os.environ.update(dict.fromkeys(_VARIABLES, "1"))
    threadpool_limits(1, "blas")
