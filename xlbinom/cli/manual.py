"""`xlbinom manual`: the installed copy of the manual, as web pages."""

import html
import re
from argparse import Namespace
from pathlib import Path

from markdown_it import MarkdownIt

from xlbinom.batch.files.saving import create
from xlbinom.cli.status import FINE

_BESIDE = Path(__file__).parents[2]
_PAGE = """<!DOCTYPE html><html lang="en"><meta charset="utf-8"><title>{title}</title><style>
body {{font: 16px/1.5 Calibri, sans-serif; max-width: 56em; margin: 2em auto; padding: 0 1em}}
table {{border-collapse: collapse}} td, th {{border: 1px solid #ccd; padding: .3em .6em}}
pre {{background: #f3f5f8; padding: .8em; overflow: auto}} img {{max-width: 100%}}
</style><p><a href="{up}index.html">xlbinom manual</a></p>{body}</html>"""


def manual(options: Namespace) -> int:
    # A wheel has the pages under the second name.
    is_checkout = (_BESIDE / "pyproject.toml").is_file()
    source = _BESIDE / ("docs" if is_checkout else "xlbinom_manual")
    for file in filter(Path.is_file, source.rglob("*")):
        name, data = file.relative_to(source), file.read_bytes()
        if file.suffix == ".md":
            name, data = name.with_suffix(".html"), _as_html(data.decode(), name).encode()
        create(options.folder / name, data)
    print(f"Wrote the manual. Open {options.folder / 'index.html'} in your browser.")
    return FINE


def _as_html(text: str, name: Path) -> str:
    body = MarkdownIt().enable("table").render(text)
    body = re.sub(r'(href="[^":]+)\.md\b', r"\1.html", body)
    body = re.sub(
        r"<(h\d)>(.*?)</\1>", lambda h: f'<{h[1]} id="{_anchor(h[2])}">{h[2]}</{h[1]}>', body
    )
    title = html.escape(text.partition("\n")[0].lstrip("# "))
    return _PAGE.format(title=title, up="../" * (len(name.parts) - 1), body=body)


def _anchor(heading: str) -> str:
    return re.sub(r"<.*?>|&\w+;|[^\w -]", "", heading).lower().replace(" ", "-")
