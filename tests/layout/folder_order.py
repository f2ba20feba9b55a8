"""Checks that each folder includes only what it may. Run it from the root of the tree."""

import graphlib
import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from posixpath import dirname

MAY_INCLUDE = {
    "policy": {"policy"},
    "estimator": {"policy", "estimator"},
    "connectors": {"connectors"},
    "daemon": {"policy", "estimator", "connectors", "daemon"},
}
# Each may include itself and those before it.
DAEMON_ORDER = ["environment.hpp", "config", "advisor", "store", "report", "wording", "decisions",
                "web", "service", "cli", "main.cpp"]
INCLUDE = re.compile(r'\s*#\s*include\s*([<"])([^>"]+)')
JSON_HEADER = re.compile(r"nlohmann/|connectors/base/json")


def top(path: str) -> str:
    return path.split("/")[0]


def place_in_daemon(path: str) -> int | None:
    name = PurePosixPath(path).parts[1]
    return DAEMON_ORDER.index(name) if name in DAEMON_ORDER else None


def objection(file: str, header: str, quoted: bool) -> str | None:
    if file.startswith("daemon/advisor/") and JSON_HEADER.match(header):
        return "the advisor knows no JSON"
    if file.startswith("connectors/base/") and top(header) == "curl":
        return "connectors/base needs no libcurl"
    if top(header) not in {*MAY_INCLUDE, "tests"} or ".." in header:
        return "paths are written from the root of the tree" if quoted else None
    if top(header) not in MAY_INCLUDE[top(file)]:
        return f"{top(file)} may not include {top(header)}"
    if file.startswith("connectors/base/") and not header.startswith("connectors/base/"):
        return "connectors/base includes nothing else of connectors"
    if top(file) == top(header) == "daemon":
        own, included = place_in_daemon(file), place_in_daemon(header)
        if own is not None and included is not None and included > own:
            return f"{DAEMON_ORDER[own]} comes before {DAEMON_ORDER[included]}"
    return None


def problems(root: Path) -> Iterator[str]:
    connector_needs: dict[str, set[str]] = defaultdict(set)
    for path in sorted(path for name in MAY_INCLUDE for path in (root / name).rglob("*.[ch]pp")):
        file = path.relative_to(root).as_posix()
        if top(file) == "daemon" and place_in_daemon(file) is None:
            yield f"{file}: has no place in the order of daemon's folders"
        for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
            if not (include := INCLUDE.match(line)):
                continue
            header = include[2]
            if reason := objection(file, header, quoted=include[1] == '"'):
                yield f"{file}:{number}: includes {header}, but {reason}"
            elif top(file) == top(header) == "connectors" and dirname(file) != dirname(header):
                connector_needs[dirname(file)].add(dirname(header))
    try:
        graphlib.TopologicalSorter(connector_needs).prepare()
    except graphlib.CycleError as error:
        yield "folders include each other: " + " -> ".join(reversed(error.args[1]))


if __name__ == "__main__":
    sys.exit("\n".join(problems(Path.cwd())) or None)
