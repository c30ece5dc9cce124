"""A loopback imitation of ESM's two services, with faults on demand."""

import re
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

from rslkit.readers.records import parse_record
from tests.readers.records.files import zipped

PERIODS = [0.01, 0.05, 0.07, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.6, 0.7, 0.75, 0.8, 0.9, 1, 1.2, 1.4]
PERIODS += [1.6, 1.8, 2, 2.5, 3, 3.5, 4]


def holdings_of(contents):
    """The flatfile that describes these ESM files, and their downloads by event and station."""
    rows, downloads = {}, {}
    for number, data in enumerate(contents):
        record = parse_record(data, "")
        info = record.info
        key = info.event_id, info.station
        downloads.setdefault(key, {})[f"{number}.ASC"] = data
        row = rows.setdefault(key, {"esm_event_id": info.event_id, "event_time": f"{info.date}T{info.time}"})
        row |= {"mw": info.magnitude, "epi_dist": info.distance, "preferred_ec8_code": info.ground_class}
        row |= {"network_code": re.search(rb"NETWORK: (\w+)", data)[1].decode(), "station_code": info.station}
        row |= {"location_code": "", "channel_code": re.search(rb"STREAM: (\w\w)", data)[1].decode()}
        side = "u" if info.component == "E" else "v"
        row |= {f"{side}_channel_code": info.component, f"{side}_pga": -981 * record.pga}
        spectrum = 981 * record.spectrum(PERIODS)
        row |= {f"{side}_t{t:.3f}".replace(".", "_"): value for t, value in zip(PERIODS, spectrum, strict=True)}
    names = list(dict.fromkeys(name for row in rows.values() for name in row))
    lines = [names, *([row.get(name, "") for name in names] for row in rows.values())]
    flatfile = "".join(";".join(map(str, line)) + "\n" for line in lines).encode()
    return flatfile, {key: zipped(members) for key, members in downloads.items()}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server, url = self.server, urlsplit(self.path)
        query = dict(parse_qsl(url.query))
        server.requests.append(query)
        fault = server.fault(len(server.requests), query)
        if fault == "silence":
            server.closing.wait(5)
            return
        body = server.flatfile if url.path == "/flatfile/1/query" else b""
        if url.path == "/eventdata/1/query":
            body = server.downloads.get((query["eventid"], query["station"]), b"")
        if isinstance(fault, bytes | int):
            body = fault if isinstance(fault, bytes) else b""
        self.send_response(fault if isinstance(fault, int) else 200)
        self.send_header("Content-Length", str(10**12 if fault == "huge" else len(body)))
        self.end_headers()
        with suppress(OSError):
            self.wfile.write(body[: len(body) // 2] if fault == "cut" else body)

    def log_message(self, *_):
        pass


@contextmanager
def serving(flatfile, downloads):
    """`fault(number of the request, query)` gives a status, a body, "silence", "cut", "huge" or None."""
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.flatfile, server.downloads, server.requests = flatfile, dict(downloads), []
        server.fault, server.closing = lambda *_: None, threading.Event()
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.closing.set()
            server.shutdown()
