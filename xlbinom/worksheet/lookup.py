"""Finding a function by its name, without loading the statistics for a name that is not ours."""

from importlib import import_module

from xlbinom.worksheet.declaration import PREFIX, Function


def all_functions() -> dict[str, Function]:
    functions: dict[str, Function] = import_module("xlbinom.worksheet.functions").FUNCTIONS
    return functions


def function_named(name: str) -> Function | None:
    """`name` is in capitals."""
    return all_functions().get(name) if name.startswith(PREFIX) else None
