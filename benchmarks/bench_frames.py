"""Decoding with sync markers, against the same decoder on bare words."""

import tempfile
import tracemalloc
from pathlib import Path

import numpy as np
from harness import race, show

import codegain
from codegain.model.registry import parse_scheme

CASES = (  # The bare scheme, the marked one, Eb/N0 in dB, megabytes of data, and soft input.
    ("ccsds-conv:termination=none", "ccsds-conv:frame=1115", 4, 3, True),
    ("ccsds-conv:rate=7/8,termination=none", "ccsds-conv:rate=7/8,frame=1115", 6, 4, True),
    ("ccsds-concatenated:termination=none", "ccsds-concatenated:interleave=5", 2.6, 4, True),
    ("ccsds-rs:interleave=5", "ccsds-rs:interleave=5", 6.5, 8, False),
    ("ccsds-turbo:8920,rate=1/2", "ccsds-turbo:8920,rate=1/2", 1.5, 0.3, True),
    ("ccsds-ldpc:1024,rate=1/2", "ccsds-ldpc:1024,rate=1/2", 2.4, 0.5, True),
)
KEYS = "marker=1,randomiser=255"


def receive(scheme: str, data: bytes, ebn0_db: float, soft: bool, path: Path) -> None:
    """Write the data as it arrives through Gaussian noise."""
    path.write_bytes(data)
    codegain.encode(scheme, file=path, to=path)
    symbols = 1 - 2 * np.unpackbits(np.fromfile(path, np.uint8)).astype(np.float32)
    sigma = (2 * float(parse_scheme(scheme).code_rate) * 10 ** (ebn0_db / 10)) ** -0.5
    symbols += sigma * np.random.default_rng(1).standard_normal(len(symbols), np.float32)
    (symbols if soft else np.packbits(symbols < 0)).tofile(path)


def decode(scheme: str, path: Path, soft: bool) -> None:
    codegain.decode(scheme, file=path, soft="f32" if soft else None, to=path.with_suffix(".out"))


def peak_megabytes(scheme: str, path: Path, soft: bool) -> float:
    tracemalloc.start()
    decode(scheme, path, soft)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def bench(bare: str, code: str, ebn0_db: float, megabytes: float, soft: bool, folder: Path) -> None:
    marked = f"{code},{KEYS}"
    size = parse_scheme(marked).frames.frame_bytes
    data = np.random.default_rng(0).bytes(int(megabytes * 1e6) // size * size)
    receive(bare, data, ebn0_db, soft, folder / "bare")
    receive(marked, data, ebn0_db, soft, folder / "marked")
    copies = 1 if "conv" in code or "concatenated" in code else 3  # Block codes have no seam.
    for name in ("bare", "marked"):
        (folder / name).write_bytes(copies * (folder / name).read_bytes())
    ours, plain = race(
        lambda: decode(marked, folder / "marked", soft),
        lambda: decode(bare, folder / "bare", soft),
        rounds=3,
    )
    detail = f"{8e-6 * copies * len(data) / ours:.0f} Mbit/s"
    if "concatenated" in code:
        peak = peak_megabytes(marked, folder / "marked", soft)
        (folder / "marked").write_bytes(2 * (folder / "marked").read_bytes())
        longer = peak_megabytes(marked, folder / "marked", soft)
        detail += f" in {peak:.0f} MB, and a stream twice as long in {longer:.0f} MB"
    show(f"Marked frames, `{code}`", f"{plain / ours:.0%} of the bare decoder's speed", detail)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for case in CASES:
            bench(*case, Path(folder))
