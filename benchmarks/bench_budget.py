"""A whole ``budget`` command against a scalar ``eval``, and how a sweep's cost grows."""

from functools import partial

from harness import children_seconds, race, run_codegain, show

from codegain.link.questions import budget


def sweep(points: int) -> None:
    report = budget("voyager2", sweep=f"data.bit_rate=1:{points}:1")
    assert len(report.rows) == points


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
    small, large = race(partial(sweep, 1_000), partial(sweep, 10_000), rounds=1)
    show(
        "A budget's sweep, 10,000 points",
        f"{large:.1f} s",
        f"{large / small:.1f} times the cost of 1,000 points",
    )
    counted, plain = race(partial(sweep_loop, True), partial(sweep_loop, False), rounds=3)
    show(
        "A sweep of the loop's bandwidth, with radio loss",
        f"{counted / plain:.1f} times the cost without it",
        f"{counted * 1e3:.0f} ms against {plain * 1e3:.0f} ms for 999 points",
    )


if __name__ == "__main__":
    main()
