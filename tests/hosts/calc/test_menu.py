"""The road from Calc's menu to Python. The buttons themselves need a window."""

import json
import subprocess
from xml.etree import ElementTree

from xlbinom.hosts.calc.build import extension_files
from xlbinom.hosts.menu import COMMANDS


def test_the_menu_has_each_command():
    texts = list(ElementTree.fromstring(extension_files()["Addons.xcu"]).itertext())
    for command in COMMANDS:
        assert {command.label, f"service:org.xlbinom.Menu?{command.name}"} <= set(texts)


def test_why_is_asked_in_calcs_own_spelling():
    program = json.loads(extension_files()["settings.json"])["menu"]
    request = json.dumps(["why", "=ORG.XLBINOM.FUNCTIONS.BINOM_PLAN($'Ω (1)'.A1;0.99)"])
    done = subprocess.run(program, input=request, capture_output=True, text=True, check=True)
    assert json.loads(done.stdout) == ["evaluate", "=BINOM_WHY(\"PLAN\";$'Ω (1)'.A1;0.99)"]
