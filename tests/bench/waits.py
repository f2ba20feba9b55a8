"""Measures what people wait for, on the Neovim history, beside version 1.0 in the same run."""

import contextlib
import http.client
import multiprocessing
import signal
import statistics
import sys
import time
from collections.abc import Iterator
from multiprocessing.synchronize import Event
from typing import Any

from tests.bench.scale import report, timed
from tests.support.harness import FIRST_RELEASE, PROGRAM, ROOT, Site, free_port

NEOVIM = ROOT.parent / "shared/histories/neovim.csv"
PROGRAMS = {"now": PROGRAM, "1.0": str(FIRST_RELEASE / "regroup")}
PATIENCE = 20  # Seconds.


@contextlib.contextmanager
def neovim(program: str, **settings: Any) -> Iterator[Site]:
    with contextlib.closing(Site(program)) as site:
        site.configure(**settings, projects={"app": {"team_size": 10, "modules": 9000}})
        site.json("import", "app", str(NEOVIM))
        yield site


def seconds_of(site: Site, *words: str) -> float:
    return statistics.median(timed(site, *words)[0] for _ in range(3))


def replays() -> None:
    rolling = ("replay", "app", "--set", "modules=")
    with neovim(PROGRAMS["1.0"]) as site:
        released = seconds_of(site, *rolling)
    with neovim(PROGRAM) as site:
        base = seconds_of(site, *rolling)
        report("rolling replay",
               f"{base:.2f} s, {base / released:.2f} times 1.0's {released:.2f} s")
        for hours in (0, 0.001, 0.02, 0.2):
            took = seconds_of(site, "replay", "app", "--set", f"costs.comprehension_hours={hours}")
            report(f"  9,000 modules, comprehension_hours {hours}",
                   f"{took:.2f} s, {took / base:.1f} times that")


def timed_decision(name: str) -> None:
    phases = [{"from_time": "400h", "stretch": 3}, {"from_time": "700h"}]
    with contextlib.closing(Site(PROGRAMS[name])) as site:
        site.configure(projects={"app": {
            "team_size": 10, "modules": 200,
            "costs": {"switch_hours": 14, "fix_hours": 10, "comprehension_hours": 0.02},
            "fault_growth": {"scale": 20, "compounding": 0.001},
            "release_process": {"type": "poisson", "mean": "5h", "phases": phases}}})
        assert site.status()["threshold"]
        report(f"status with two phases in time, {name}",
               f"{seconds_of(site, 'status', 'app') * 1000:.0f} ms")


def wait_for(port: int, path: str) -> float:
    """Milliseconds; infinite without a good answer in time."""
    began = time.monotonic()
    with contextlib.closing(http.client.HTTPConnection("127.0.0.1", port, PATIENCE)) as client:
        try:
            client.request("GET", path, headers={"Accept-Encoding": "gzip, br"})
            answer = client.getresponse()
            answer.read()
        except (OSError, http.client.HTTPException):
            return float("inf")
    return (time.monotonic() - began) * 1000 if answer.status == 200 else float("inf")


def keep_loading(port: int, over: Event) -> None:
    while not over.is_set():
        wait_for(port, "/projects/app")


def figure(waits: list[float], share: float) -> str:
    wait = sorted(waits)[int(share * (len(waits) - 1))]
    return f"over {PATIENCE} s" if wait == float("inf") else f"{wait:.1f} ms"


def ask_for_a_while(port: int, path: str) -> list[float]:
    waits, end = [], time.monotonic() + 6
    while time.monotonic() < end:
        waits.append(wait_for(port, path))
        time.sleep(0.01)
    return waits


def page_of_5000_open_faults() -> None:
    port = free_port()
    with neovim(PROGRAM, listen=f"127.0.0.1:{port}") as site:
        (site.path / "open.csv").write_text("kind,id,at,title,assignee,url\n" + "".join(
            f"fault,B-{n},2025-{n % 12 + 1}-{n % 28 + 1},A title of the usual length,someone,"
            f"https://tracker.example.org/{n}\n" for n in range(5000)))
        site.json("import", "app", "open.csv")
        site.start()
        time.sleep(1)
        first = wait_for(port, "/projects/app")
        later = ask_for_a_while(port, "/projects/app")
        report("page with 5,000 more open faults",
               f"first {figure([first], 1)}; later {figure(later, 0.5)}")


def page(name: str) -> None:
    port = free_port()
    with neovim(PROGRAMS[name], listen=f"127.0.0.1:{port}") as site:
        site.start()
        time.sleep(1)
        first = wait_for(port, "/projects/app")
        later = ask_for_a_while(port, "/projects/app")
        report(f"page with 9,000 modules, {name}",
               f"first {figure([first], 1)}; later {figure(later, 0.5)}, "
               f"at most {figure(later, 1)}")
        site.stop(signal.SIGKILL)
        site.start()
        over = multiprocessing.Event()
        clients = [multiprocessing.Process(target=keep_loading, args=(port, over))
                   for _ in range(20)]
        for client in clients:
            client.start()
        health = ask_for_a_while(port, "/healthz")
        over.set()
        site.stop(signal.SIGKILL)
        for client in clients:
            client.join()
        report("  /healthz while 20 clients load it", f"99th percentile {figure(health, 0.99)}")


if __name__ == "__main__":
    if not NEOVIM.exists():
        print(f"Skipped: needs the real data in {NEOVIM}", file=sys.stderr)
        sys.exit()
    replays()
    page_of_5000_open_faults()
    for measure in (timed_decision, page):
        for version in PROGRAMS:
            measure(version)
