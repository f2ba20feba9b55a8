"""Measures the jobs whose time could grow faster than their size, in full and at a tenth."""

import contextlib
import json
import random
import re
import sqlite3
import sys
from collections.abc import Callable
from typing import Any

from tests.bench.scale import report, rig, watch
from tests.bench.waits import NEOVIM
from tests.support.harness import ROOT, Site
from tests.support.loopback import stamp

DAY = 86400
BEGINNING = 1_420_416_000


def cost_of(site: Site, *words: str, status: int = 0) -> tuple[float, float]:
    """Seconds of processor time, and the peak of resident MiB."""
    done = site.run(*words, wrapper=["/usr/bin/time", "-f", "%U %S %M"])
    assert done.returncode == status, done.stderr
    user, system, peak = map(float, done.stderr.split()[-3:])
    return user + system, peak / 1024


def compare(job: str, seconds_for: Callable[[int], float], size: int) -> None:
    tenth, full = seconds_for(size // 10), seconds_for(size)
    report(job, f"{full:.2f} s; a tenth takes {tenth:.2f} s")


def on_history(faults: int, days: int, *words: str) -> float:
    """Faults come evenly and stay for ten days on average. There is a release for every five."""
    chance = random.Random(1)
    rows = ["kind,id,at,closed_at"]
    for number in range(faults):
        at = BEGINNING + DAY * days * (number + chance.random()) / faults
        closed = at + DAY * min(90, chance.expovariate(0.1))
        rows.append(f"fault,f{number},{stamp(at)},{stamp(closed)}")
    rows += [f"release,r{number},{stamp(BEGINNING + DAY * chance.uniform(0, days))},"
             for number in range(faults // 5)]
    with contextlib.closing(Site()) as site:
        site.configure(projects={"app": {"team_size": 20}})
        (site.path / "in.csv").write_text("\n".join(rows) + "\n")
        site.json("import", "app", "in.csv")
        return cost_of(site, *words)[0]


def on_neovim(settings: dict[str, Any], *words: str) -> float:
    with contextlib.closing(Site()) as site:
        site.configure(projects={"app": {"team_size": 10, **settings}})
        site.json("import", "app", str(NEOVIM))
        return cost_of(site, *words)[0]


def migration(projects: int) -> float:
    """Each project has had ten calls for twenty faults."""
    formats = (ROOT / "daemon/store/formats.hpp").read_text()
    with contextlib.closing(Site()) as site:
        site.configure(projects={"p1": {"team_size": 10}})
        with contextlib.closing(sqlite3.connect(site.path / "regroup.db")) as database, database:
            database.executescript(re.search(r'version_1 = R"\((.*?)\)";', formats, re.S)[1])
            database.executescript("PRAGMA user_version = 1; PRAGMA application_id = 0x72677270")
            for call in range(10 * projects):
                add_past_call(database, call)
        return cost_of(site, "status", "p1")[0]


def add_past_call(database: sqlite3.Connection, call: int) -> None:
    project, at = call // 10 + 1, BEGINNING + 14 * DAY * (call % 10)
    faults = list(range(20 * call + 1, 20 * call + 21))
    memory = {"episode": {"opened": stamp(at), "faults": 20}, "baseline": {"known_through": 0},
              "judged_at": stamp(at)}
    database.execute("INSERT OR IGNORE INTO projects (id, name) VALUES (?, ?)",
                     (project, f"p{project}"))
    database.execute("INSERT OR IGNORE INTO sources (id, project, name, origin) "
                     "VALUES (?, ?, '', 'import')", (project, project))
    database.executemany(
        "INSERT INTO events VALUES (?, ?, 'fault', ?, ?, ?, NULL, NULL, '', '', '', 1, 0)",
        [(fault, project, str(fault), at - 60, at + 60) for fault in faults])
    database.execute(
        "INSERT INTO recommendations VALUES (NULL, ?, ?, 0, 20, 19.5, 'due', 'coordinate', ?)",
        (project, at, json.dumps({"counted": faults})))
    database.execute("INSERT INTO past_episodes VALUES (NULL, ?, ?, ?, 'clear', ?)",
                     (project, at, at + 120, json.dumps(memory)))


def first_sync(faults: int) -> float:
    with rig() as (site, server):
        watch(site, server, "5m")
        server.page_size = 100
        server.file_bugs(faults)
        seconds = cost_of(site, "run", "--once")[0]
        assert site.status()["faults"] == faults
        return seconds


def empty_objects() -> None:
    body = b"[" + b"{}," * (31 * 2**20 // 3) + b"{}]"
    with rig() as (site, server):
        watch(site, server, "5m")
        server.trouble = lambda handler: handler.reply(200, body)
        peak = cost_of(site, "run", "--once", status=1)[1]
        assert "so many values" in json.dumps(site.status())
        report("a 31 MiB reply of empty objects", f"refused within {peak:.0f} MiB")


def neovim() -> None:
    for first, second in ("8000h", "14000h"), ("40000h", "70000h"):
        phases = [{"from_time": first, "stretch": 3}, {"from_time": second}]
        settings = {"modules": 9000, "release_process": {"phases": phases}}
        seconds = on_neovim(settings, "replay", "app")
        report(f"replay of Neovim, phases at {first} and {second}", f"{seconds:.2f} s")
    compare("plan with 10,000 modules", lambda modules: on_neovim(
        {"modules": modules}, "plan", "app", "--effort", f"{10 * modules}h", "--deadline",
        f"{modules}h"), 10_000)


if __name__ == "__main__":
    for command in ["replay"], ["report"], ["calibrate", "--every", "2w"]:
        compare(f"{command[0]} of a year at 500 faults a week",
                lambda faults: on_history(faults, 365, *command, "app"), 26_000)
    compare("replay of 100,000 faults in ten years",
            lambda faults: on_history(faults, 3650, "replay", "app"), 100_000)
    compare("migration of 250 projects from format 1", migration, 250)
    compare("first sync of 15,000 open faults", first_sync, 15_000)
    empty_objects()
    if NEOVIM.exists():
        neovim()
    else:
        print(f"Skipped the rest: it needs the real data in {NEOVIM}", file=sys.stderr)
