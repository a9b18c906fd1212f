"""Which registry settings stop the add-in. Keys and meanings are from Microsoft's documentation."""

from dataclasses import replace
from pathlib import PureWindowsPath

import pytest

from tests.hosts.addin.computers import EXCEL_KEY, with_keys
from xlbinom.hosts.addin.defender import defender_problems
from xlbinom.hosts.addin.office import (
    addin_policies,
    disabled_items,
    excel_problems,
    macro_problems,
)

USER = r"HKCU\Software\Microsoft\Office\16.0"
POLICY = r"HKCU\Software\Policies\Microsoft\Office\16.0"
CLOUD = r"HKCU\Software\Policies\Microsoft\Cloud\Office\16.0"
SECURITY = r"Excel\Security"
LOCATIONS = r"Excel\Security\Trusted Locations"
SHARED = r"Common\Security\Trusted Locations"
DISABLED = rf"{USER}\Excel\Resiliency\DisabledItems"
NO_USER_LOCATIONS = {rf"{POLICY}\{SHARED}": {"allow user locations": 0}}
SIGNED_ONLY = {rf"{POLICY}\{SECURITY}": {"requireaddinsig": 1}}
MANAGED = rf"{POLICY}\Excel\Resiliency\AddinList"
ONLY_MANAGED = {rf"{POLICY}\Excel\Resiliency": {"restricttolist": 1}}
ROAMING = r"C:\Users\Ann\AppData\Roaming"
XLSTART = rf"{ROAMING}\Microsoft\Excel\XLSTART"

CHILD, WIN32 = "d4f940ab-401b-4efc-aadc-ad5f3c50688a", "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b"
GROUP = r"HKLM\Software\Policies\Microsoft\Windows Defender"
LOCAL = r"HKLM\Software\Microsoft\Windows Defender"
INTUNE = rf"{GROUP}\Policy Manager"
ASR = r"Windows Defender Exploit Guard\ASR"
GROUP_RULES, LOCAL_RULES = rf"{GROUP}\{ASR}\Rules", rf"{LOCAL}\{ASR}\Rules"


@pytest.fixture
def problems(computer, monkeypatch):
    monkeypatch.setenv("APPDATA", ROAMING)
    monkeypatch.setenv("PROGRAMFILES", r"C:\Program Files")

    def found(keys, roaming=ROAMING):
        python = PureWindowsPath(r"C:\Program Files\Python311\python.exe")
        here = replace(computer, python=python, roaming_data=PureWindowsPath(roaming))
        checks = (excel_problems, macro_problems, addin_policies, disabled_items, defender_problems)
        return [problem for check in checks for problem in check(with_keys(here, keys))]

    return found


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({EXCEL_KEY: {}}, "Excel for Windows was not found"),
        ({EXCEL_KEY: {"": r"C:\Program Files\WindowsApps\Office\EXCEL.EXE"}}, "Microsoft Store"),
        ({DISABLED: {"1a": b"\1\0" + r"c:\XLBINOM.xlam".encode("utf-16-le")}}, "Disabled Items"),
        ({rf"{POLICY}\Common": {"vbaoff": 1}}, "VBA is switched off"),
        ({rf"{USER}\{SECURITY}": {"disablealladdins": 1}}, "Trust Center, Add-ins"),
        ({rf"{POLICY}\{SECURITY}": {"disablealladdins": 1}}, "a policy sets it"),
        ({MANAGED: {"xlbinom.xlam": "0"}}, "List of managed add-ins"),
        (ONLY_MANAGED | {MANAGED: {"other.xlam": "1"}}, "Block all unmanaged add-ins"),
        ({rf"{CLOUD}\Common": {"vbaoff": "1"}, rf"{POLICY}\Common": {"vbaoff": 0}}, "switched off"),
        ({rf"{USER}\{SECURITY}": {"vbawarnings": 4}}, "the add-in works but the template"),
        ({rf"{USER}\{LOCATIONS}": {"alllocationsdisabled": 1}}, 'clear "Disable all'),
        ({rf"{CLOUD}\{LOCATIONS}": {"alllocationsdisabled": 1}}, "a policy sets this"),
        (NO_USER_LOCATIONS, f"add {XLSTART} to"),
        (NO_USER_LOCATIONS | SIGNED_ONLY, "only signed add-ins"),
        (NO_USER_LOCATIONS | {rf"{CLOUD}\{SECURITY}": {"vbawarnings": 3}}, "the add-in's too"),
        (NO_USER_LOCATIONS | {rf"{USER}\{LOCATIONS}\Location1": {"path": XLSTART}}, "lists"),
        (NO_USER_LOCATIONS | {rf"{POLICY}\{LOCATIONS}\Location1": {"path": ROAMING}}, "lists"),
        ({GROUP_RULES: {CHILD: "1"}}, r"exclude C:\Program Files\Python311\python.exe"),
        ({GROUP_RULES: {WIN32: "1"}}, rf"exclude {XLSTART}\xlbinom.xlam"),
        ({LOCAL_RULES: {WIN32: 6}}, "choose Unblock"),
        ({LOCAL_RULES: {WIN32: 1}, GROUP_RULES: {WIN32: "5"}}, "Win32 API calls"),
        ({INTUNE: {"asrrules": f"other=2|{WIN32.upper()}=1"}}, "Win32 API calls"),
        ({INTUNE: {"asrrules": f"{CHILD}=1"}, GROUP_RULES: {CHILD: "2"}}, "child processes"),
    ],
)
def test_each_setting_in_the_way_is_named(problems, keys, words):
    [problem] = problems(keys)
    assert words in problem


@pytest.mark.parametrize(
    "keys",
    [
        SIGNED_ONLY,
        {DISABLED: {"1a": "other.xlam".encode("utf-16-le")}},
        {rf"{CLOUD}\Common": {"vbaoff": 0}, rf"{POLICY}\Common": {"vbaoff": 1}},
        {rf"{POLICY}\{SECURITY}": {"vbawarnings": 2}, rf"{USER}\{SECURITY}": {"vbawarnings": 4}},
        NO_USER_LOCATIONS | {rf"{CLOUD}\{SHARED}": {"allow user locations": 1}},
        NO_USER_LOCATIONS | {rf"{USER}\{SECURITY}": {"vbawarnings": 1}},
        NO_USER_LOCATIONS
        | SIGNED_ONLY
        | {rf"{POLICY}\{LOCATIONS}\Location7": {"path": "%APPDATA%\\microsoft\\excel\\xlstart\\"}},
        NO_USER_LOCATIONS
        | {rf"{CLOUD}\{SHARED}\All Applications\Ours": {"path": ROAMING, "allowsubfolders": 1}},
        {LOCAL_RULES: {CHILD: 2, WIN32: 0, "other": 1}},
        {LOCAL_RULES: {WIN32: 1}, GROUP_RULES: {WIN32: "2"}},
        {LOCAL_RULES: {CHILD: 1}, INTUNE: {"asrrules": f"other=1|{CHILD}=0"}},
    ],
)
def test_harmless_settings_are_not_blamed(problems, keys):
    assert problems(keys) == []


def test_application_data_on_the_network_must_be_allowed(problems):
    [problem] = problems({}, r"\\files\ann\Roaming")
    assert "on my network" in problem
    allowed = {rf"{USER}\{LOCATIONS}": {"allownetworklocations": 1}}
    assert problems(allowed, r"\\files\ann\Roaming") == []


BOTH_RULES = {GROUP_RULES: {CHILD: "1", WIN32: "1"}}


def rules_named(found):
    return [rule for rule in (CHILD, WIN32) if rule in "".join(found)]


@pytest.mark.parametrize(
    ("exclusion", "left"),
    [
        (r"c:\program files\python311\python.exe", [WIN32]),
        ("%ProgramFiles%\\Python3??\\", [WIN32]),
        (r"C:\Users\*\AppData\Roaming\Microsoft\Excel\XLSTART\*.xlam", [CHILD]),
        ("C:\\", []),
        (r"C:\Program Files\Python3", [CHILD, WIN32]),
        (r"C:\*\python.exe", [CHILD, WIN32]),
        (r"?:\Program Files", [CHILD, WIN32]),
        (r"%APPDATA%\Microsoft", [CHILD, WIN32]),
        ("", [CHILD, WIN32]),
    ],
)
def test_what_an_exclusion_covers(problems, exclusion, left):
    for where in (
        {rf"{GROUP}\{ASR}\ASROnlyExclusions": {exclusion: "0"}},
        {rf"{LOCAL}\{ASR}\ASROnlyExclusions": {exclusion: 0}},
        {rf"{LOCAL}\Exclusions\Paths": {exclusion: 0}},
        {INTUNE: {"asronlyexclusions": rf"D:\other|{exclusion}"}},
    ):
        assert rules_named(problems(BOTH_RULES | where)) == left


@pytest.mark.parametrize(
    "keys",
    [
        {rf"{GROUP}\{ASR}\ASROnlyPerRuleExclusions": {WIN32: "D:\\other>C:\\"}},
        {INTUNE: {"asronlyperruleexclusions": f"{CHILD}=D:\\other|{WIN32}=D:\\other>C:\\"}},
    ],
)
def test_an_exclusion_for_one_rule_leaves_the_other(problems, keys):
    assert rules_named(problems(BOTH_RULES | keys)) == [CHILD]


def test_a_policy_can_void_local_exclusions(problems):
    keys = {rf"{LOCAL}\Exclusions\Paths": {"C:\\": 0}, GROUP: {"disablelocaladminmerge": 1}}
    assert rules_named(problems(BOTH_RULES | keys)) == [CHILD, WIN32]


@pytest.mark.parametrize("value", ["1", "2"])
def test_a_managed_addin_is_allowed(problems, value):
    assert problems(ONLY_MANAGED | {MANAGED: {"xlbinom.xlam": value}}) == []
