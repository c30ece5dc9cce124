"""Requests to ESM's web services, patient with a slow or broken connection."""

import http.client
import time
import urllib.error
import urllib.parse
import urllib.request
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from rslkit.errors import InputError, RslkitError
from rslkit.readers.limits import MEGABYTE
from rslkit.readers.text import check_size

ESM_URL = "https://esm-db.eu/esmws"
REPLY_BYTES = 400 * MEGABYTE

_NO_DATA = (204, 404)
_PASSING = (408, 429, 500, 502, 503, 504)
_LONGEST_PAUSE = 60.0  # s
_CHUNK = 1 << 16


class RefusedError(RslkitError):
    """The service will not answer this request, however often it is asked."""


@dataclass(frozen=True)
class Patience:
    silence: float = 120.0  # s without a byte
    reply: float = 1800.0  # s for a whole reply
    attempts: int = 4
    pause: float = 2.0  # s before the second attempt; it doubles each time


@dataclass(frozen=True)
class Service:
    base_url: str
    patience: Patience
    progress: Callable[[str], None]

    def __post_init__(self) -> None:
        if not self.base_url.startswith(("https://", "http://")):
            raise InputError(f"«{self.base_url}» non è un indirizzo web. Deve cominciare con https://.")

    def query(self, name: str, parameters: Mapping[str, object]) -> bytes:
        """The whole reply of the service `name`; empty if it has no data."""
        url = f"{self.base_url.rstrip('/')}/{name}/1/query?{urllib.parse.urlencode(parameters, safe=',')}"
        for attempt in range(1, self.patience.attempts + 1):
            pause = self.patience.pause * 2 ** (attempt - 1)
            try:
                return self._get(url)
            except urllib.error.HTTPError as error:
                error.close()
                if error.code in _NO_DATA:
                    return b""
                if error.code not in _PASSING:
                    raise RefusedError(
                        f"ESM rifiuta la richiesta (errore {error.code}). Scaricare le registrazioni dal sito "
                        "esm-db.eu e indicarne la cartella come libreria."
                    ) from None
                asked = error.headers.get("Retry-After", "")
                cause, pause = f"errore {error.code}", max(pause, int(asked) if asked.isdecimal() else 0)
            except (OSError, http.client.HTTPException) as error:
                late = isinstance(getattr(error, "reason", error), TimeoutError)
                cause = "tempo scaduto" if late else "connessione assente o interrotta"
            if attempt < self.patience.attempts:
                self.progress(f"ESM non risponde ({cause}): nuovo tentativo")
                time.sleep(min(pause, _LONGEST_PAUSE))
        raise RslkitError(
            f"ESM non risponde dopo {self.patience.attempts} tentativi ({cause}). Controllare la connessione e "
            "ripetere il comando: quanto è già stato scaricato resta."
        )

    def _get(self, url: str) -> bytes:
        deadline = time.monotonic() + self.patience.reply
        request = urllib.request.Request(url, headers={"User-Agent": "rslkit"})
        with urllib.request.urlopen(request, timeout=self.patience.silence) as reply:
            declared = reply.length or 0
            content = bytearray()
            while chunk := reply.read1(_CHUNK):
                content += chunk
                check_size(max(declared, len(content)), REPLY_BYTES, "risposta di ESM")
                if time.monotonic() > deadline:
                    raise TimeoutError
        if len(content) < declared:
            raise http.client.IncompleteRead(b"")
        return bytes(content)
