"""The three choices that pick a plan from the standard."""

from xlbinom.stats.inspection.standard import ACCEPTS, AQLS, CODE_LETTERS
from xlbinom.template.parts import fields, style
from xlbinom.template.parts.form import Form
from xlbinom.worksheet.functions import FUNCTIONS

UNKNOWN = "Pick the AQL, the level and the inspection from their lists."
INSPECTIONS = tuple(ACCEPTS)


def ask(form: Form, prefix: str, before: str, when: str = "TRUE") -> None:
    """The AQL is text, since a typed 1% would otherwise be the standard's 0.010."""
    aqls = [f"{aql:.3f}%" if aql < 0.1 else f"{aql:#.2g}".rstrip(".") + "%" for aql in AQLS]
    for label, name, value, choices, note in (
        ("AQL", "AQL", "1.0%", aqls, "In per cent, as the contract names it."),
        ("level", "Level", "II", CODE_LETTERS, "II, unless the contract says otherwise."),
        ("inspection", "Inspection", "normal", INSPECTIONS, "Inspection starts at normal."),
    ):
        words = before + label if before else label[0].upper() + label[1:]
        fields.ask(
            form.page,
            words,
            f"{prefix}_{name}",
            style.INPUT_CHOICE(value),
            fields.one_of(choices),
            note,
        )
    form.doubt(FUNCTIONS["BINOM_STANDARD_PLAN"].doubts, aql_percent=f'IF({when},{prefix}_AQL,"")')
