"""A whole ``budget`` command against a scalar ``eval``, and the speed of sweeps."""

import math
from functools import partial
from unittest.mock import patch

from harness import children_seconds, race, run_codegain, show

from codegain.commands.output import render
from codegain.link.questions import budget
from codegain.link.sweeps import report as sweeps
from codegain.support.report import Report

SWEEPS = {
    "10,000 bit rates": ("voyager2", "data.bit_rate=1:10000:1"),
    "100,000 bit rates": ("voyager2", "data.bit_rate=1:100000:1"),
    "85,001 elevations": ("oresat1", "path.elevation=5:90:0.001 deg"),
    "300 ranges by 300 powers": (
        "mars-express",
        ["path.range=0.01:3:0.01 AU", "transmitter.power=1:300:1 W"],
    ),
}


def sweep(name: str) -> Report:
    source, grid = SWEEPS[name]
    return budget(source, sweep=grid)


def point_by_point(name: str) -> Report:
    with patch.object(sweeps, "LEAST_INTERPOLATED", math.inf):
        return sweep(name)


def bench_sweeps() -> None:
    """Each against the cost of a point whose own table is worked out."""
    short = "10,000 bit rates"
    rows = sweep(short).rows
    assert rows == point_by_point(short).rows
    alone, *seconds = race(
        partial(point_by_point, short), *(partial(sweep, name) for name in SWEEPS), rounds=2
    )
    for name, taken in zip(SWEEPS, seconds, strict=True):
        speed = len(sweep(name).rows) / taken
        show(
            f"A budget's sweep, {name}",
            f"{speed:,.0f} points per second",
            f"{speed * alone / len(rows):.1f} times Voyager's sweep point by point",
        )
    table, csv = race(*(lambda form=form: render(sweep(short), form) for form in ("table", "csv")))
    show(
        f"The same {short}, written out",
        f"{len(rows) / table:,.0f} points per second as a table",
        f"{len(rows) / csv:,.0f} as CSV",
    )


def sweep_loop(counted: bool) -> None:
    """The loop SNR runs from 35 dB down to the floor of the error rate."""
    settings = {"data.scheme": "ccsds-rs"} | (
        {"carrier.radio_loss": "high-rate"} if counted else {}
    )
    budget("mars-express", settings=settings, sweep="carrier.two_sided_loop_bandwidth=1:500:0.5 Hz")


def main() -> None:
    table, scalar = race(
        partial(run_codegain, "budget mariner9"),
        partial(run_codegain, "eval biorthogonal.word_error bits=6 ebn0_db=3"),
        rounds=7,
        clock=children_seconds,
    )
    show(
        "A budget with a closed-form scheme, whole process",
        f"{table / scalar:.2f} times a scalar eval",
        f"{table * 1e3:.0f} ms against {scalar * 1e3:.0f} ms",
    )
    bench_sweeps()
    counted, plain = race(partial(sweep_loop, True), partial(sweep_loop, False), rounds=3)
    show(
        "A sweep of the loop's bandwidth, with radio loss",
        f"{counted / plain:.1f} times the cost without it",
        f"{counted * 1e3:.0f} ms against {plain * 1e3:.0f} ms for 999 points",
    )


if __name__ == "__main__":
    main()
