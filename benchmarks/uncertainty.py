"""200 realisations of Fermo's profile under seven records, against pystrata on five, in CPU time."""

import numpy as np

from benchmarks.common import STRAIN_RATIO, TOLERANCE, fermo_inputs, paired, pystrata_job
from rslkit.soil.variation import Variation
from rslkit.study.monte_carlo import Experiment, draw
from rslkit.study.propagation import run

OURS, THEIRS = 200, 5
VARIATION = Variation(vs_sigma=0.15, thickness_sigma=0.1, bedrock_sigma=0.1, curve_sigma=0.2)


def main() -> None:
    soil, records = fermo_inputs()
    options = {"strain_ratio": STRAIN_RATIO, "tolerance": TOLERANCE}
    experiment = Experiment(soil, tuple(records), options, VARIATION, seed=0, realisations=OURS)
    nominal = run(soil, records, options).spectra  # this also compiles the kernels
    pystrata_job(soil, records[:1])
    samples = []
    seconds = paired(
        {
            "rslkit": lambda: samples.append(draw(experiment, nominal, workers=1)),
            "pystrata": lambda: [pystrata_job(experiment.profile(index), records) for index in range(THEIRS)],
        },
        rounds=2,
    )
    probes = experiment.probes * len(experiment.inputs)
    print(f"rslkit, {OURS} realisations and {probes} single-record runs to rank the inputs: {seconds['rslkit']:.1f} s")
    print(f"  converged: {np.count_nonzero(samples[0].converged)} of {OURS}")
    print(f"pystrata, {THEIRS} realisations: {seconds['pystrata']:.1f} s")
    print(f"ratio: {seconds['rslkit'] / seconds['pystrata']:.2f} (the aim is 1 or less)")


if __name__ == "__main__":
    main()
