"""Binomial confidence bounds and test planning.

Each worksheet function is here in lower case without its prefix. Scalars give Python scalars,
arrays broadcast, and bad input raises `InputError`, which is a `ValueError`.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from xlbinom.release import VERSION as __version__  # noqa: F401
from xlbinom.release import version as version

if TYPE_CHECKING:
    from xlbinom.stats import *  # noqa: F403
    from xlbinom.stats.errors import InputError as InputError
    from xlbinom.worksheet.why import why as why
else:
    _LAYERS = ("batch", "cli", "hosts", "numerics", "spreadsheet", "stats", "template", "worksheet")

    def _public() -> dict[str, object]:
        # NumPy and SciPy load on first use, so that the command line starts quickly.
        functions = import_module("xlbinom.worksheet.functions").FUNCTIONS.values()
        error = import_module("xlbinom.stats.errors").InputError
        return {each.__name__: each for each in (error, *(f.compute for f in functions))}

    def __getattr__(name: str) -> object:
        if name == "__all__":
            return sorted(["__version__", *_public()])
        if name.startswith("_") or name in _LAYERS or name not in _public():
            raise AttributeError(f"module 'xlbinom' has no attribute {name!r}")
        globals().update(_public())
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*globals(), *_public()})
