"""Verdicts of conformance tests: judging, storing and comparing them."""

import json
import re
from pathlib import Path

from lib.desktop import ROOT
from lib.wine_tests import GROUPS, group_of

Verdicts = dict[str, str]

FOLDER = ROOT / "tests" / "conformance"
VERSION = 1
RANK = {"pass": 4, "partial": 3, "skipped": 2, "fail": 1, "crash": 0, "timeout": 0, "absent": 0}
TOTALS = re.compile(r"(\d+) tests executed \(.*?(\d+) failures?\), (\d+) skipped")
ENTRY_POINT_CHECKS = 4  # The most that a suite checks outside its tests.


def judge(output: str, exit_status: int) -> str:
    if not (totals := TOTALS.search(output)):
        return "crash"
    checks, failures, skips = map(int, totals.groups())
    if failures:
        return "fail"
    if exit_status != 0:  # It died after printing its totals, as the DLLs were unloaded.
        return "crash"
    if skips:
        return "partial" if checks > ENTRY_POINT_CHECKS else "skipped"
    return "pass" if checks else "skipped"


def is_worse(verdict: str, than: str) -> bool:
    return RANK[verdict] < RANK[than]


def load(file: Path) -> Verdicts:
    try:
        stored = json.loads(file.read_text(encoding="utf-8-sig"))
    except ValueError as error:
        raise ValueError(f"{file} is not JSON: {error}") from error
    if not isinstance(stored, dict) or stored.get("version") != VERSION or "verdicts" not in stored:
        raise ValueError(f"{file} is not a file of verdicts of version {VERSION}")
    verdicts: Verdicts = stored["verdicts"]
    for test, verdict in verdicts.items():
        if verdict not in RANK:
            raise ValueError(f"{file} gives {test} the verdict {verdict!r}; the verdicts are {', '.join(RANK)}")
    return verdicts


def save(file: Path, verdicts: Verdicts) -> None:
    file.write_text(json.dumps({"version": VERSION, "verdicts": dict(sorted(verdicts.items()))}, indent=1) + "\n")


def comparison(ours: Verdicts) -> str:
    """A Markdown table of passes beside the peers', then the tests on which a peer does better."""
    peers = {file.stem: load(file) for file in sorted((FOLDER / "peers").glob("*.json"))}
    best = {test: max((peer.get(test, "absent") for peer in peers.values()), key=RANK.__getitem__) for test in ours}
    columns = {"Tidepool": ours, **peers, "Either peer": best}
    lines = [f"| API | Group | Tests | {' | '.join(columns)} |", "|---" * (3 + len(columns)) + "|"]
    for api in sorted({test.split(".")[0] for test in ours}):
        for group in GROUPS:
            if tests := [test for test in ours if test.startswith(f"{api}.") and group_of(test) == group]:
                passes = [sum(column.get(test) == "pass" for test in tests) for column in columns.values()]
                lines.append(f"| {api} | {group} | {len(tests)} | {' | '.join(map(str, passes))} |")
    lines += [f"behind a peer: {test} ({verdict}, against {best[test]})"
              for test, verdict in sorted(ours.items()) if verdict != "absent" and is_worse(verdict, best[test])]
    return "\n".join(lines)
