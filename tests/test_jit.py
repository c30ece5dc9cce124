import os
import subprocess
import sys

JOB = """
import hashlib, math, numpy as np, rslkit
from rslkit.motions.record import Record
from rslkit.soil.curves import Darendeli
from rslkit.soil.profile import Layer, Profile

profile = Profile((Layer(30, 250, 19, Darendeli(15)), Layer(math.inf, 800, 22)))
record = Record(0.05 * np.random.default_rng(0).standard_normal(2000), 0.005)
[response] = rslkit.propagate(profile, [record])
print(hashlib.sha256(response.surface.spectrum(np.arange(401) / 100).tobytes()).hexdigest())
"""


def test_the_run_that_compiles_gives_the_same_bits_as_the_next(tmp_path):
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path)}
    first, second = (subprocess.check_output([sys.executable, "-c", JOB], env=environment) for _ in range(2))
    assert any(tmp_path.rglob("*.nbc"))
    assert first == second
