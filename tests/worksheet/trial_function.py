"""A function that no release has: from a column of text, given second, to a table."""

from xlbinom.worksheet.arguments import Argument, Kind, trials
from xlbinom.worksheet.declaration import Arrangement, Shape, declare


def lengths(times, texts):
    return [(text, times * len(text)) for (text,) in texts]


LENGTHS = declare(
    lengths,
    "Each text, beside a multiple of its length.",
    example='2,{"a";"bcd"}',
    source="This test",
    arguments={"times": trials("The multiple."), "texts": Argument(Kind.TEXTS, "A column.")},
    shape=Shape(Arrangement.TABLE, 2),
)
LAMBDA = "Lengths = LAMBDA(times, texts, HSTACK(texts, times * LEN(texts)))"
TEXTS = [["a"], ["bcd"]]
TABLE = [["a", 2], ["bcd", 6]]
