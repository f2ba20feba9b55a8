"""Measures twenty pushes of 10 MiB at once, and a call that falls due meanwhile."""

import re
import subprocess
import time
from pathlib import Path

from tests.bench.scale import report, rig
from tests.support.harness import THRESHOLD_OF_FIVE, free_port, wait_until


def twenty_reports(tests: int) -> None:
    address = f"127.0.0.1:{free_port()}"
    with rig() as (site, server):
        source = {"type": "push", "token": "bench", "faults": True}
        site.configure(listen=address, channels=server.channels(), projects={
            "ci": {**THRESHOLD_OF_FIVE, "sources": [source]},
            "app": {**THRESHOLD_OF_FIVE, "sources": [server.source()], "notify": ["hook"]}})
        cases = (f'<testcase classname="shop.pay.Suite{n // 50}" name="rounds_{n}" time="0.01"/>'
                 .ljust((10 << 20) // tests) for n in range(tests))
        (site.path / "junit.xml").write_text(f"<testsuite>{''.join(cases)}</testsuite>")
        site.start()
        began = time.monotonic()
        senders = [subprocess.Popen(
            ["curl", "-fsS", "--retry", "3", "-H", "Authorization: Bearer bench", "--data-binary",
             "@junit.xml", f"http://{address}/projects/ci/push/push?build=1&leg={leg}"],
            cwd=site.path, stdout=subprocess.DEVNULL) for leg in range(20)]
        time.sleep(1)
        filed = time.monotonic()
        server.file_bugs(5)
        wait_until(server.events)
        report("a call beside 20 pushes of 10 MiB", f"{time.monotonic() - filed:.2f} s")
        stored = sum(sender.wait() == 0 for sender in senders)
        peak = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{site.daemon.pid}/status").read_text())
        report(f"20 pushes of 10 MiB, each of {tests:,} tests",
               f"{stored} stored in {time.monotonic() - began:.1f} s, "
               f"{int(peak[1]) / 1024:.0f} MiB at most")


if __name__ == "__main__":
    twenty_reports(10_000)
    twenty_reports(130_000)
