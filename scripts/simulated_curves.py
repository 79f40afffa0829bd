"""Simulates the curves that are shipped for the CCSDS turbo and LDPC codes.

Each point depends only on the seed and the points before it, so the file comes out the same on
any machine. Name some schemes to renew only those. The file is written after each curve.
"""

import argparse
import math
from concurrent.futures import ProcessPoolExecutor, as_completed
from fractions import Fraction
from statistics import NormalDist

from codegain.limits.beside_schemes import channel_limit
from codegain.model.channel import AWGN
from codegain.model.point import EVENTS, Point
from codegain.model.registry import parse_scheme
from codegain.schemes.tabulated.ccsds import SIMULATED_FILE, simulated
from codegain.schemes.turbo.facts import TurboFacts
from codegain.schemes.turbo.spectrum import lightest_terms
from codegain.simulation.montecarlo import Experiment, Limits, steps
from codegain.support.files import write_atomically

SCHEMES = [
    *(f"ccsds-turbo:{k},rate=1/{n}" for k in (1784, 3568, 7136, 8920) for n in (2, 3, 4, 6)),
    *(f"ccsds-ldpc:{k},rate={r}" for k in (1024, 4096, 16384) for r in ("1/2", "2/3", "4/5")),
    *("ccsds-ldpc:7136", "ccsds-tc-ldpc:128,64", "ccsds-tc-ldpc:512,256"),
]
SEED = 1
LEAST_ERRORS, MOST_ERRORS = 20, 500
SURELY_REACHED = 1e-4
"""Every curve goes down to this word error rate, whatever it costs."""
FURTHER = {
    **{f"ccsds-turbo:1784,rate={rate}": 1e-5 for rate in ("1/2", "1/3")},
    **{f"ccsds-ldpc:1024,rate={rate}": 1e-5 for rate in ("1/2", "2/3", "4/5")},
    "ccsds-turbo:8920,rate=1/3": 3e-5,
}
"""Some go further, so that the estimate below a curve can be tested against them."""
POINT_BITS = 5e8
"""The channel bits that a point may take in order to count more than the least errors."""
DEEPEST_BITS = 2e9
"""The channel bits that a deeper point may be expected to take."""
COUNTS_UNDETECTED = "ccsds-tc-ldpc:128,64"
"""Its undetected errors are frequent enough to be counted, so they set the length of its runs."""
UNDETECTED_FRAMES = 10**8
HEADER = """\
# The CCSDS turbo and LDPC codes as codegain simulates them, with their default decoders, as BPSK in
# Gaussian noise. 'make curves' writes this file. Each error rate is [errors, low, high], where the
# last two are its 95% interval. To run a point again, give 'simulate' the seed, a very large
# --errors, and the information bits of the frames as --max-bits. A turbo code's "lightest" are the
# words that 'code --weights' finds, as [weight, words, ones in their messages].
"""
NORMAL = NormalDist()


def measure(scheme, ebn0_db, limits, seed=SEED):
    """One point of the file."""
    channel = scheme.simulation(Point(AWGN, "ebn0_db", Fraction(str(ebn0_db))))
    *_, last = steps(Experiment(scheme.decoder(), channel, seed), limits)
    point = {"ebn0_db": ebn0_db, "frames": last.tally.frames}
    for event in EVENTS:
        _, *ends = last.tally.rate(event)
        point[event] = [last.tally.counts[event].total, *(float(f"{end:.3g}") for end in ends)]
    return point


def word_rate(point):
    return point["wer"][0] / point["frames"]


def top(scheme):
    """The last point, in steps from the Shannon limit, at which nearly every frame is lost."""
    k = scheme.code.block_bits[1]
    step = max(round(6 / math.sqrt(k), 2), 0.05)
    ebn0_db = round(float(channel_limit(AWGN, scheme.code_rate, 4)), 1) - step

    def at(level):
        return measure(scheme, round(level, 2), Limits(100, 10**12))

    points = [at(ebn0_db)]
    while word_rate(points[-1]) > 0.7:
        points.append(at(points[-1]["ebn0_db"] + step))
    return [point for point in points if word_rate(point) < 1][-2:], step


def next_point(points, step, longest):
    """The Eb/N0 and the rate expected there, from the slope of the last points."""
    last, rate = points[-1], word_rate(points[-1])
    aim = rate / (3 if rate > 0.1 else 5)
    if rate > SURELY_REACHED:  # A point just above it, or far below it, would be wasteful.
        aim = min(0.6 * SURELY_REACHED, rate / 2) if aim < 2 * SURELY_REACHED else aim
    first = points[-3:][0]
    rise = NORMAL.inv_cdf(word_rate(first)) - NORMAL.inv_cdf(rate)
    if rise > 0:
        slope = rise / (last["ebn0_db"] - first["ebn0_db"])
        step = min((NORMAL.inv_cdf(rate) - NORMAL.inv_cdf(aim)) / slope, longest)
    return round(last["ebn0_db"] + max(step, 0.01), 2), aim


def curve(name, points):
    """The curve's points, going on from those that are given."""
    scheme = parse_scheme(name)
    n, k = scheme.code.block_bits
    first, step = top(scheme)
    points = points or first
    while True:
        ebn0_db, aim = next_point(points, step, max(2 * step, 0.15))
        reached = word_rate(points[-1]) <= FURTHER.get(name, SURELY_REACHED)
        if reached and LEAST_ERRORS * n / aim > DEEPEST_BITS:
            return points
        errors = min(max(round(aim * POINT_BITS / n), LEAST_ERRORS), MOST_ERRORS)
        limits = Limits(errors, 10**15)
        if name == COUNTS_UNDETECTED:
            limits = Limits(2 * LEAST_ERRORS, UNDETECTED_FRAMES * k, "undetected")
        points.append(measure(scheme, ebn0_db, limits))
        print(name, points[-1], flush=True)


def text(curves):
    lines = [HEADER]
    for name in (each for each in SCHEMES if each in curves):
        lines += [f'["{name}"]', f'decoder = "{curves[name]["decoder"]}"', f"seed = {SEED}"]
        if terms := curves[name].get("lightest"):
            lines.append(f"lightest = {[list(term) for term in terms]}")
        lines.append("points = [")
        for point in curves[name]["points"]:
            lines.append(f"    {{ {', '.join(f'{key} = {x}' for key, x in point.items())} }},")
        lines += ["]", ""]
    return "\n".join(lines)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("schemes", nargs="*", default=SCHEMES)
    parser.add_argument("--keep", action="store_true", help="go on from the points in the file")
    parser.add_argument("--workers", type=int)
    asked = parser.parse_args()
    curves = simulated()
    with ProcessPoolExecutor(asked.workers) as pool:
        jobs = {}
        for name in asked.schemes:
            kept = curves.get(name, {}).get("points", []) if asked.keep else []
            jobs[pool.submit(curve, name, kept)] = name
        for job in as_completed(jobs):
            name = jobs[job]
            scheme = parse_scheme(name)
            decoder = f"{scheme.spec.decoder}, at most {scheme.decoder().iterations} iterations"
            curves[name] = {"decoder": decoder, "points": job.result()}
            if isinstance(scheme.code, TurboFacts):
                curves[name]["lightest"] = lightest_terms(scheme.code)
            write_atomically(SIMULATED_FILE, text(curves))


if __name__ == "__main__":
    main()
