"""What `twocol fit` and `twocol track` run."""

import os
import sys

if __name__ == "__main__":
    # The matrices are small, and idle threads of a BLAS would keep the solver from its cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from twocol.shell import main

    sys.exit(main())
