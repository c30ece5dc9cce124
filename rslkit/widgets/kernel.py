"""The kernel of `rslkit lab`: IPython's, marked as the lab's, with our errors on one line."""

import os

from rslkit.errors import RslkitError
from rslkit.widgets import LAB_VARIABLE


def main() -> None:
    from ipykernel.kernelapp import launch_new_instance

    os.environ[LAB_VARIABLE] = str(os.getpid())
    RslkitError._render_traceback_ = lambda error: [f"Errore: {error}"]  # type: ignore[attr-defined]
    launch_new_instance()


if __name__ == "__main__":
    main()
