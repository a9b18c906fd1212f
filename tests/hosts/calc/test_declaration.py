"""A new declaration needs no code in this host."""

import json
from pathlib import Path

from tests.worksheet.trial_function import LENGTHS, TABLE, TEXTS
from tools.calc import Calc, own_profile
from xlbinom.hosts.calc.build import extension_files
from xlbinom.worksheet.functions import FUNCTIONS

SERVER = f"""
import sys
sys.path.insert(0, {str(Path(__file__).parents[3])!r})
from tests.worksheet.trial_function import LENGTHS
from xlbinom.hosts.calc import server
server.FUNCTIONS[LENGTHS.name] = LENGTHS
server.main()
"""


def test_from_a_column_of_text_to_a_table(office, tmp_path, monkeypatch):
    monkeypatch.setitem(FUNCTIONS, LENGTHS.name, LENGTHS)
    contents = extension_files()
    settings = json.loads(contents["settings.json"])
    settings["server"][1:] = ["-c", SERVER]
    with own_profile(tmp_path):
        office.install(contents | {"settings.json": json.dumps(settings)})
        with Calc(office) as calc:
            calc.open()
            calc.put("A1", TEXTS)
            calc.put_array("C1:D2", "=BINOM_LENGTHS(2;A1:A2)")
            assert calc.get("C1:D2") == TABLE
