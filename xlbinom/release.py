"""Which release this is."""

VERSION = "1.2.0"


def version() -> str:
    """The versions of xlbinom and of what it computes with, for a report or a bug report."""
    import platform
    from importlib.metadata import version as installed

    return (
        f"xlbinom {VERSION}, Python {platform.python_version()}, "
        f"NumPy {installed('numpy')}, SciPy {installed('scipy')}"
    )
