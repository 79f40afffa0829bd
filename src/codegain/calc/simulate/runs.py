"""Running a simulation over schemes and operating points."""

import time
from contextlib import AbstractContextManager, closing, nullcontext
from dataclasses import replace
from functools import partial

from codegain.calc.settings import (
    SOFT_OPTIONS,
    operating_points,
    parse_word_bits,
    through_quantiser,
)
from codegain.calc.simulate.refusals import Refusal, with_refusals
from codegain.calc.simulate.reports import Measurement, distribution_report, rates_report
from codegain.calc.simulate.settings import Settings, parse_limits
from codegain.calc.unanswered import attempt
from codegain.decoders.base import ML_ERROR
from codegain.methods.packets import simulate_packets
from codegain.model.method import Declined, insist
from codegain.model.parameters import Choice
from codegain.model.point import AXIS_LABELS, Point
from codegain.model.registry import Schemes, parse_schemes
from codegain.model.scheme import Scheme
from codegain.simulation.checkpoint import Checkpoint, Entry
from codegain.simulation.cluster import connect
from codegain.simulation.montecarlo import run, steps
from codegain.simulation.workers import Workers, all_cores
from codegain.support.errors import InputError
from codegain.support.files import PathLike
from codegain.support.interrupts import is_interrupt
from codegain.support.parsing import Grid, Numeric, parse_integer, show_number
from codegain.support.progress import progress
from codegain.support.report import Report

MAX_WORKERS = 256


class Interrupted(KeyboardInterrupt):
    """Ctrl-C, with what was known by then."""

    def __init__(self, report: Report) -> None:
        super().__init__()
        self.report = report


def simulate(
    schemes: Schemes,
    *,
    ebn0_db: Grid | None = None,
    esn0_db: Grid | None = None,
    p: Grid | None = None,
    errors: Numeric | None = None,
    max_bits: Numeric | None = None,
    seed: Numeric = 1,
    word_bits: int | None = None,
    soft_bits: Numeric | None = None,
    step: Numeric | None = None,
    method: str = "direct",
    distribution: bool = False,
    workers: Numeric | None = None,
    scheduler: str | None = None,
    checkpoint: PathLike | None = None,
    curves: bool = False,
    channel: str | None = None,
) -> Report:
    """Measure error rates with random data, the real encoder and the real decoder.

    Each point stops at ``errors`` word errors (100) or ``max_bits`` information bits (1e8).
    ``distribution`` tabulates what the decoder measures, in place of the rates. ``curves`` adds
    the analytic curves to the report's figure. Ctrl-C raises ``Interrupted``.
    """
    points = operating_points(ebn0_db=ebn0_db, esn0_db=esn0_db, p=p, channel=channel)
    settings = Settings(
        list(parse_schemes(schemes)),
        replace(points, channel=through_quantiser(points.channel, SOFT_OPTIONS, soft_bits, step)),
        parse_limits(errors, max_bits),
        parse_integer("--seed", seed, 0, 2**64 - 1),
        parse_word_bits(word_bits),
    )
    found: list[Measurement] = []
    refusals: list[Refusal] = []

    def report() -> Report:
        if distribution:
            return with_refusals(distribution_report(settings, found), settings, refusals)
        return with_refusals(rates_report(settings, found, curves=curves), settings, refusals)

    method = Choice("--method", "", ("direct", "monte-carlo", "packets")).parse(method)
    if own := [scheme for scheme in settings.schemes if scheme.has_user_decoder]:
        _refuse_with_user_decoder(own[0], method, scheduler, checkpoint)
        workers = 1 if workers is None else workers
    team = _team(workers, scheduler)
    try:
        if method == "packets":
            given = {"--scheduler": scheduler, "--checkpoint": checkpoint, "--soft-bits": soft_bits}
            _refuse_with_packets(given | {"--distribution": distribution or None})
            _run_packets(settings, max_bits is not None, found, refusals)
        else:
            _run_direct(_runnable(settings, distribution, refusals), team, checkpoint, found)
    except (KeyboardInterrupt, SystemError) as error:
        if not is_interrupt(error):
            raise
        so_far = report() if found else Report([])
        again = f" The same command resumes from {checkpoint}." if checkpoint else ""
        so_far.notes.append(f"Interrupted: these are the counts so far.{again}")
        raise Interrupted(so_far) from None
    if not found:
        insist(refusals[0].declined)
    return report()


def _refuse_with_user_decoder(
    scheme: Scheme, method: str, scheduler: str | None, checkpoint: PathLike | None
) -> None:
    for option, given, why in (
        ("--method packets", method == "packets", "it takes the decoder to be linear"),
        ("--scheduler", scheduler is not None, "a function is known only on this machine"),
        ("--checkpoint", checkpoint is not None, "a function may change before the run resumes"),
    ):
        if given:
            raise InputError(f"{option} needs a built-in decoder, since {why}; got {scheme.name}")


def _team(workers: Numeric | None, scheduler: str | None) -> AbstractContextManager[Workers]:
    if scheduler is not None:
        if workers is not None:
            raise InputError("give --workers for this machine's cores or --scheduler, not both")
        return connect(scheduler)
    if workers is None:
        return nullcontext(all_cores())
    return nullcontext(Workers(parse_integer("--workers", workers, 1, MAX_WORKERS)))


def _runnable(settings: Settings, distribution: bool, refusals: list[Refusal]) -> Settings:
    """The schemes that can be run. Whatever will be refused is refused before the work."""
    for scheme, point in dict(settings.jobs).items():
        experiment = attempt(partial(settings.experiment, scheme, point))
        if isinstance(experiment, Declined):
            refusals += [Refusal(*job, experiment) for job in settings.jobs if job[0] == scheme]
        elif distribution and not set(run(experiment, max_bits=1).extras) - {ML_ERROR}:
            raise InputError(
                "--distribution needs a decoder that measures something, as decoder=fano counts "
                f"its computations; got {scheme.name}"
            )
    refused = {each.scheme for each in refusals}
    if not (schemes := [scheme for scheme in settings.schemes if scheme not in refused]):
        insist(refusals[0].declined)
    return replace(settings, schemes=schemes)


def _run_direct(
    settings: Settings,
    team: AbstractContextManager[Workers],
    path: PathLike | None,
    found: list[Measurement],
) -> None:
    """Fill ``found``, even if the run is broken off."""
    for scheme in settings.schemes if path else ():
        if scheme.fingerprint is None:
            raise InputError(f"--checkpoint needs a scheme in a file, not in a pipe; got {scheme}")
    checkpoint = Checkpoint.open(path, settings.stored)
    try:
        with team as workers:
            for index, (scheme, point) in enumerate(settings.jobs):
                _run_point(settings, scheme, point, workers, checkpoint, index)
    finally:
        found += [
            Measurement.of_tally(scheme, point, entry.progress.tally, entry.seconds)
            for (scheme, point), entry in zip(settings.jobs, checkpoint.entries, strict=False)
        ]
        checkpoint.save()


def _run_point(
    settings: Settings,
    scheme: Scheme,
    point: Point,
    workers: Workers,
    checkpoint: Checkpoint,
    index: int,
) -> None:
    before = checkpoint.entry(index)
    started = time.monotonic() - before.seconds
    course = steps(settings.experiment(scheme, point), settings.limits, workers, before.progress)
    where = f"{AXIS_LABELS[point.axis]} {show_number(point.value)}"
    shown = 0.0
    with progress(f"{scheme.name}, {where}", 1) as advance, closing(course):
        for now in course:
            checkpoint.update(index, Entry(now, time.monotonic() - started))
            done = settings.limits.share_done(now.tally)
            advance(done - shown)
            shown = done


def _refuse_with_packets(options: dict[str, object]) -> None:
    for name, value in options.items():
        if value is not None:
            raise InputError(f"{name} goes with --method direct, not with --method packets")


def _run_packets(
    settings: Settings, has_budget: bool, found: list[Measurement], refusals: list[Refusal]
) -> None:
    for scheme, point in settings.jobs:
        started = time.monotonic()
        sample = partial(
            simulate_packets,
            scheme,
            point,
            word_bits=settings.word_bits,
            errors=settings.limits.errors,
            max_bits=settings.limits.max_bits if has_budget else None,
            seed=settings.seed,
        )
        if isinstance(sampled := attempt(sample), Declined):
            refusals.append(Refusal(scheme, point, sampled))
            continue
        counts = {
            name: getattr(sampled, name) for name in ("words", "word_errors", "bits", "bit_errors")
        }
        seconds = time.monotonic() - started
        found.append(
            Measurement(
                scheme, point, counts, sampled.rates, seconds, notes=sampled.notes, method="packets"
            )
        )
