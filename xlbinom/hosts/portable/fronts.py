"""The source of each BINOM_ name, written from its declaration.

A front fills in defaults, spills, and applies the cell rules in the add-in's order: an error is
passed on, then the wrong kind of thing is #VALUE!, then a number out of range is #NUM!.
"""

from collections.abc import Sequence

from xlbinom.hosts.portable.compiler import helper_for
from xlbinom.hosts.portable.tables import literal
from xlbinom.release import VERSION
from xlbinom.worksheet.arguments import EVENTS, TRIALS, Argument, Gap, Kind
from xlbinom.worksheet.declaration import PREFIX, Arrangement, Function
from xlbinom.worksheet.portable_limits import MOST_TRIALS


def parameters(function: Function) -> list[str]:
    return [f"[{a.name}]" if a.optional else a.name for a in function.arguments]


def body(function: Function, slots: int) -> str:
    """`slots` is how many arguments Spill takes.

    A helper for a table gets every argument as it came. Any other gets single values that have
    been checked; before them the `part` that is wanted, and the summary of its ranges.
    """
    if function.portable.lacking:
        return "#N/A"
    if not function.arguments:
        return literal(f"xlbinom {VERSION}, portable edition")
    helper = helper_for(function.name.removeprefix(PREFIX))
    if function.shape.layout is not Arrangement.EACH:
        return f"{helper}({', '.join(map(_given, function.arguments))})"
    ranges = [_given(argument) for argument in function.arguments if argument.is_range]
    by_cell = tuple(argument for argument in function.arguments if not argument.is_range)
    part = ["part"] * (function.width > 1)
    if not ranges:
        return _spill(function, by_cell, slots, helper, part)
    rest = _spill(function, by_cell, slots, helper, [*part, "summary"])
    summary = f"{helper}Ranges({', '.join(ranges)})"
    in_each_cell = f"IF(SEQUENCE(1, {function.width}), summary)" if part else "summary"
    return f"LET(summary, {summary}, IF(Across(summary) = 1, {in_each_cell}, {rest}))"


def _given(argument: Argument) -> str:
    """A required argument that is skipped becomes FALSE, which no rule accepts."""
    default = "" if argument.default is None else argument.default
    stand_in = literal(default if argument.optional else False)
    return f"IF(ISOMITTED({argument.name}), {stand_in}, {argument.name})"


def _spill(
    function: Function, arguments: Sequence[Argument], slots: int, helper: str, leading: list[str]
) -> str:
    spare = range(slots - len(arguments))
    given = [*map(_given, arguments), *("0" for _ in spare)]
    cells = [*(f"{a.name}_cell" for a in arguments), *(f"unused_{slot}" for slot in spare)]
    answer = _answer(function, arguments, helper, leading)
    if arguments == function.arguments:
        empty = ", ".join(f"LooksEmpty({cells[key]})" for key in function.row_keys)
        answer = f'IF(AND({empty}), "", {answer})'
    each = f"LAMBDA(part, {', '.join(cells)}, {answer})"
    spill = f"Spill({function.width}, {', '.join(given)}, {each})"
    flags = [f"{a.name}_absent, ISOMITTED({a.name})" for a in arguments if _may_be_absent(a)]
    return f"LET({', '.join(flags)}, {spill})" if flags else spill


def _may_be_absent(argument: Argument) -> bool:
    """Whether its helper gets "" when it is left out, although an empty cell is refused."""
    return argument.may_be_absent and argument.gap is Gap.REFUSED


def _unless_absent(argument: Argument, step: str) -> str:
    return f'IF({argument.name}_absent, "", {step})' if _may_be_absent(argument) else step


def _answer(
    function: Function, arguments: Sequence[Argument], helper: str, leading: list[str]
) -> str:
    """One cell's answer. Argument n is n_cell as it comes, n_read, and at last n_valid."""
    steps, passed_on, unreadable, out_of_range, values = [], [], [], [], [*leading]
    for argument in arguments:
        name = argument.name
        cell, read, valid = f"{name}_cell", f"{name}_read", f"{name}_valid"
        steps.append(f"{read}, {_unless_absent(argument, _reading(argument, cell))}")
        passed_on.append((cell, f'"{name} is an error: mend the cell that it comes from"'))
        unreadable.append((read, f'Unreadable("{name}", {cell})'))
        # A prior's range is checked by its helper, once it knows whether the method takes one.
        domain = argument.domain if argument.gap is Gap.REFUSED else None
        if domain:
            check, hint = f"Valid{domain.name}", _swap_hint(argument, arguments)
            advice = domain.advice.replace("$MOST_TRIALS", f"{MOST_TRIALS:,.0f}")
            steps.append(f"{valid}, {_unless_absent(argument, f'{check}({read})')}")
            out_of_range.append((valid, f'"{name} is " & Spelt({read}, 15) & ": {advice}"{hint}'))
        values.append(valid if domain else read)
    refusals = ", ".join(
        f"ISERROR({value}), {reason if function.explains else value}"
        for value, reason in passed_on + unreadable + out_of_range
    )
    return f"LET({', '.join(steps)}, IFS({refusals}, TRUE, {helper}({', '.join(values)})))"


def _swap_hint(argument: Argument, arguments: Sequence[Argument]) -> str:
    """A flawless test, typed the other way round, has no trials."""
    before = arguments[arguments.index(argument) - 1]
    if (before.domain, argument.domain) != (EVENTS, TRIALS):
        return ""
    r, n = before.name, argument.name
    return f' & IF(AND({n}_read = 0, {r}_valid > 0), "; are {r} and {n} swapped?", "")'


def _reading(argument: Argument, cell: str) -> str:
    if argument.kind is Kind.WORD:
        return f"ReadMethod({cell}, {literal(str(argument.default))})"
    reader = "ReadPrior" if argument.gap is Gap.DEFAULT else "ReadNumber"
    reader = "ReadPercent" if argument.kind is Kind.PERCENT else reader
    return f"IF(ISNUMBER({cell}), {cell}, {reader}({cell}))"  # The usual cell costs no call.
