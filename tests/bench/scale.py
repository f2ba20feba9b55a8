"""Measures the real program against a loopback server, at full size and at a tenth."""

import contextlib
import os
import random
import socket
import statistics
import time
from collections.abc import Iterator
from pathlib import Path

from tests.support.harness import THRESHOLD_OF_FIVE, Site, wait_until
from tests.support.loopback import Loopback, stamp


def report(measure: str, result: str) -> None:
    print(f"{measure:<52}{result}", flush=True)


@contextlib.contextmanager
def rig() -> Iterator[tuple[Site, Loopback]]:
    with contextlib.closing(Site()) as site, contextlib.closing(Loopback()) as server:
        yield site, server


def timed(site: Site, *words: str) -> tuple[float, float]:
    """Seconds, and the peak of resident MiB."""
    began = time.monotonic()
    done = site.run(*words, wrapper=["/usr/bin/time", "-f", "%M"])
    assert done.returncode == 0, done.stderr
    return time.monotonic() - began, int(done.stderr.split()[-1]) / 1024


def resident(site: Site) -> float:
    pages = Path(f"/proc/{site.daemon.pid}/statm").read_text().split()[1]
    return int(pages) * os.sysconf("SC_PAGE_SIZE") / 2**20


def busy_seconds(site: Site) -> float:
    tasks = Path(f"/proc/{site.daemon.pid}/task").iterdir()
    return sum(int((task / "schedstat").read_text().split()[0]) for task in tasks) / 1e9


def write_history(site: Site, rows: int) -> None:
    chance = random.Random(1)
    with open(site.path / "in.csv", "w") as file:
        file.write("kind,id,at,closed_at,title\n")
        for row, at in enumerate(sorted(chance.uniform(1.6e9, 1.7e9) for _ in range(rows))):
            file.write(f"release,r{row},{stamp(at)},,\n" if row % 3 else
                       f"fault,f{row},{stamp(at)},{stamp(at + chance.uniform(0, 6e6))},A title\n")


def watch(site: Site, server: Loopback, interval: str) -> None:
    site.configure(poll_interval=interval, channels=server.channels(), projects={
        "app": {**THRESHOLD_OF_FIVE, "sources": [server.source()], "notify": ["hook"]}})


def idle() -> None:
    with rig() as (site, server), socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as manager:
        watch(site, server, "5m")
        server.file_bugs(3)
        manager.bind(str(site.path / "notify"))
        began = time.monotonic()
        site.launch(env={**os.environ, "NOTIFY_SOCKET": manager.getsockname()})
        manager.recv(999)
        ready = time.monotonic() - began
        time.sleep(2)
        before = busy_seconds(site)
        time.sleep(20)
        report("idle, one project", f"{resident(site):.1f} MiB, ready in {ready * 1000:.0f} ms, "
               f"{(busy_seconds(site) - before) / 20:.3%} of a core")


def write_projects(site: Site, server: Loopback, count: int) -> None:
    # As a person would write it: JSON on one line is slower to read.
    (site.path / "regroup.yaml").write_text("projects:\n" + "".join(
        f"  p{number}:\n    team_size: 10\n    sources:\n      - type: github\n"
        f"        url: {server.url}\n        repo: acme/p{number}\n"
        "        releases: merges\n        faults: true\n" for number in range(count)))


def growth_of_a_round() -> None:
    took = []
    for count in (1000, 10_000):
        with rig() as (site, server):
            write_projects(site, server, count)
            timed(site, "run", "--once")
            seconds, memory = sorted(timed(site, "run", "--once") for _ in range(3))[1]
            took.append(seconds)
            report(f"round without changes, {count:,} projects",
                   f"{seconds:.2f} s, {memory:.0f} MiB, {seconds / took[0]:.1f} times the first")


def many_projects(count: int) -> None:
    with rig() as (site, server):
        write_history(site, 1000)
        for number in range(count):
            site.configure(projects={f"p{number}": {"team_size": 10}})
            site.json("import", f"p{number}", "in.csv")
        write_projects(site, server, count)
        first = timed(site, "run", "--once")[0]
        recommended = site.status("p1")["recommendation"]
        seconds, memory = timed(site, "run", "--once")
        assert site.status("p1")["recommendation"] == recommended
        report(f"{count:,} projects, {count * 1000:,} events: idle round",
               f"{seconds:.2f} s, {memory:.0f} MiB (the first round: {first:.1f} s)")
        seconds = statistics.median(timed(site, "status", "p1")[0] for _ in range(9))
        report("  status of one of them", f"{seconds * 1000:.0f} ms")


def alert_delay(rows: int) -> None:
    with rig() as (site, server):
        site.configure(poll_interval="0.5s", channels=server.channels(), projects={
            "app": {"team_size": 10, "sources": [server.source()], "notify": ["hook"]}})
        write_history(site, rows)
        site.json("import", "app", "in.csv")
        site.start()
        delays = []
        for alerts in range(1, 8):
            time.sleep(1.1)
            # The history is old, so the first new faults raise the threshold a great deal.
            server.file_bugs(int(site.status()["threshold"] * 3) + 30)
            wait_until(lambda: len(server.posts) == alerts)
            delays.append(server.posts[-1]["at"] - server.last_answer)
            site.json("done", "app")
        report(f"crossing to alert, {rows:,} events", f"{statistics.median(delays) * 1000:.0f} ms")


def importing(rows: int) -> None:
    with rig() as (site, server):
        site.configure(projects={"app": {"team_size": 10}})
        write_history(site, rows)
        seconds, memory = timed(site, "import", "app", "in.csv")
        report(f"import of {rows:,} rows", f"{seconds:.2f} s, {memory:.0f} MiB")


def many_polls() -> None:
    with rig() as (site, server):
        watch(site, server, "2ms")
        server.file_bugs(3)
        site.start()
        for polls in (1000, 10_000):
            wait_until(lambda: server.gets > polls * 13 / 12, 600)  # Every twelfth reconciles.
            files = len(os.listdir(f"/proc/{site.daemon.pid}/fd"))
            size = (site.path / "regroup.db").stat().st_size
            report(f"after {polls:,} polls",
                   f"{resident(site):.1f} MiB, {files} open files, database of {size:,} bytes")


if __name__ == "__main__":
    idle()
    growth_of_a_round()
    for tenths in (1, 10):
        many_projects(100 * tenths)
        alert_delay(1000 * tenths)
        importing(100_000 * tenths)
    many_polls()
