"""The ribbon, against Microsoft's schema, and its callback in the VBA interpreter."""

import json
from importlib.resources import files
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest
from pyopenvba.interpreter import VBAObject, member, method

from tests.books import parts
from tests.hosts.addin.excel import Excel, Host, _load, addin_package
from tools.write_old_workbook import FILE
from xlbinom.hosts import menu
from xlbinom.hosts.addin.ribbon import PART

SCHEMA = "data/openxml/schemas/schemas_microsoft_com_office_2009_07_customui.json"


def test_the_ribbon_keeps_to_the_schema_of_the_open_xml_sdk():
    schema = json.loads(files("openxml_audit").joinpath(SCHEMA).read_text("utf-8"))
    types = {each["Name"]: each for each in schema["Types"]}

    def check(element, kind):
        allowed = {each["QName"][1:] for each in kind.get("Attributes", [])}
        assert set(element.attrib) <= allowed
        for child in element:
            ending = f":{child.tag.partition('}')[2]}"
            (name,) = (x["Name"] for x in kind["Children"] if x["Name"].endswith(ending))
            check(child, types[name])

    contents = parts(addin_package())
    root = ElementTree.fromstring(contents[PART])
    assert root.tag == f"{{{schema['TargetNamespace']}}}customUI"
    check(root, types["mso14:CT_CustomUI/mso14:customUI"])
    assert [x.get("tag") for x in root[0][0][0][0]] == [each.name for each in menu.COMMANDS]
    assert PART.encode() in contents["_rels/.rels"]


class Window(VBAObject):
    """The button, the workbooks and the active cell, as far as the callback uses them."""

    def __init__(self, tag, formula=""):
        self.tag, self.formula, self.opened = tag, formula, []

    @member
    def Tag(self):
        return self.tag

    @member
    def Formula(self):
        return self.formula

    @member
    def Name(self):
        return '-%PATH% & "Ω" $(x).xlsx'

    @method
    def Add(self, Template):
        self.opened.append(Path(Template))

    @method
    def FollowHyperlink(self, Address):
        self.opened.append(Path(Address))

    @method
    def SaveCopyAs(self, Filename):
        Path(Filename).write_bytes(FILE.read_bytes())

    @method
    def Evaluate(self, Name):
        return f"the answer to {Name}"


@pytest.fixture
def press(monkeypatch, tmp_path):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))

    def pressed(window):
        excel, real = Excel(), Host.vba_get
        faked = ("activecell", "activesheet", "activeworkbook", "workbooks")

        def get(host, name, *rest):
            return window if name.lower() in faked else real(host, name, *rest)

        monkeypatch.setattr(Host, "vba_get", get)
        excel.project.host._book = window
        _load(excel.project, addin_package(), "XlbinomRibbon")
        excel.project.run("XlbinomPressed", [window])
        return window.opened, str(excel.project.dialogs)

    return pressed


@pytest.mark.parametrize(("tag", "sheet"), [("new", "Start"), ("qualify", "Qualification")])
def test_a_workbook_is_opened(press, tag, sheet):
    (file,), _ = press(Window(tag))
    assert openpyxl.load_workbook(file, read_only=True).sheetnames[0] == sheet


def test_a_review_takes_any_name_as_text_and_leaves_no_copy(press):
    (file,), _ = press(Window("review"))
    summary = str([*openpyxl.load_workbook(file)["Summary"].values])
    assert "4 verdicts change" in summary
    assert "-%PATH% & _Ω_ $(x).xlsx" in summary
    assert list(file.parent.iterdir()) == [file]


def test_help_is_the_manual_with_working_links(press):
    (page,), _ = press(Window("help"))
    assert 'href="functions.html"' in page.read_text("utf-8")
    assert "BINOM_TALLY" in page.with_name("functions.html").read_text("utf-8")


def test_why_asks_about_the_call_in_the_active_cell(press):
    formula = '=IF(A1="BINOM_CI(",0,xlbinom.xlam!binom_plan(B1,(C1)))'
    assert 'the answer to =BINOM_WHY("PLAN",B1,(C1))' in press(Window("why", formula))[1]


def test_why_says_what_to_select(press):
    assert "Select a cell" in press(Window("why", "=SUM(A1)"))[1]
