"""Measures /healthz while 500 other connections are idle or send a byte now and then."""

import contextlib
import multiprocessing
import select
import socket
import time
from multiprocessing.synchronize import Event

from tests.bench.scale import report, write_history
from tests.bench.waits import ask_for_a_while, figure, keep_loading
from tests.support.harness import Site, free_port


def crowd(port: int, drop: bytes, over: Event) -> None:
    """Ten times a second, it replaces each connection that was closed."""
    clients: list[socket.socket] = []
    while not over.is_set():
        while len(clients) < 500:
            clients.append(socket.create_connection(("127.0.0.1", port)))
        time.sleep(0.1)
        for client in select.select(clients, [], [], 0)[0]:
            clients.remove(client)
            client.close()
        for client in clients:
            with contextlib.suppress(OSError):
                client.send(drop)


def health_beside(name: str, drop: bytes, readers: int) -> None:
    port, over = free_port(), multiprocessing.Event()
    with contextlib.closing(Site()) as site:
        site.configure(listen=f"127.0.0.1:{port}", projects={"app": {"team_size": 10}})
        write_history(site, 10_000)
        site.json("import", "app", "in.csv")
        site.start()
        others = [multiprocessing.Process(target=crowd, args=(port, drop, over))]
        others += [multiprocessing.Process(target=keep_loading, args=(port, over))
                   for _ in range(readers)]
        for other in others:
            other.start()
        waits = ask_for_a_while(port, "/healthz")
        assert others[0].is_alive()
        over.set()
        for other in others:
            other.join()
        report(f"/healthz beside 500 {name}",
               f"99th percentile {figure(waits, 0.99)}, at most {figure(waits, 1)}")


if __name__ == "__main__":
    health_beside("idle connections", b"", 0)
    health_beside("dripping connections", b"x", 0)
    health_beside("dripping, and 20 loading a page", b"x", 20)
