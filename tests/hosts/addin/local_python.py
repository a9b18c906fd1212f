"""Answers the add-in's VBA in this process, for the tests that need no Windows."""

from pyopenvba.exceptions import VBARuntimeError
from pyopenvba.interpreter import EMPTY, VBAArray, VBAErrorValue, VBAInt, VBAObject, method

from xlbinom.hosts.addin.variants import answer_call


class LocalPython(VBAObject):
    def __init__(self):
        self.calls = []

    @method
    def CallUDF(self, module, name, arguments):
        self.calls.append(_as_pywin32_gives(arguments))
        try:
            rows = answer_call(name, *self.calls[-1])
        except ValueError as error:
            raise VBARuntimeError(440, str(error)) from error
        cells = [cell for column in zip(*rows, strict=True) for cell in column]
        cells = [VBAInt(cell, "Long") if type(cell) is int else cell for cell in cells]
        return VBAArray([(0, len(rows) - 1), (0, len(rows[0]) - 1)], items=cells)

    @method
    def Bool(self, value):
        return bool(value)


def _as_pywin32_gives(value):
    if isinstance(value, VBAArray):
        first, *others = [range(low, high + 1) for low, high in value.bounds]
        if not others:
            return tuple(_as_pywin32_gives(value.get([i])) for i in first)
        return tuple(tuple(_as_pywin32_gives(value.get([i, j])) for j in others[0]) for i in first)
    if isinstance(value, VBAErrorValue):
        return 0x800A0000 + value.number - 2**32
    if isinstance(value, VBAInt):
        return int(value)
    assert value is EMPTY or type(value) in (float, str, bool), f"{value!r} is not a plain value"
    return None if value is EMPTY else value
