"""The turbo decoder against IT++, and the memory of a whole simulation."""

import ctypes
import math
from dataclasses import replace
from pathlib import Path

import numpy as np
from bench_ldpc import channel_at, memory
from harness import MissingPeerError, build_peer, race, show

from codegain.decoders.turbo.base import MAX_LOG_SCALE
from codegain.model.registry import parse_scheme

EBN0_DB = 0.5
OUR_FRAMES, THEIR_FRAMES, COMPARED = 512, 8, 256


def in_their_order(code, ratios):
    """IT++ takes the two tails one after the other, and the inputs of b's too."""
    body, tail = np.split(ratios.reshape(len(ratios), -1, 3), [code.k], axis=1)
    parts = body, tail[..., :2], tail[..., ::2] * [0, 1]
    return np.hstack([part.reshape(len(ratios), -1) for part in parts], dtype=float)


def against_itpp():
    """Float ratios in, message bits out. IT++ runs all 10 iterations of scaled max-log."""
    source = Path(__file__).parent / "peers" / "turbo_itpp.cpp"
    peer = ctypes.CDLL(str(build_peer(source, ["itpp"], "libitpp-dev")))
    stopping = parse_scheme("ccsds-turbo:1784,rate=1/3").decoder()
    code, rng = stopping.code, np.random.default_rng(1)
    permutation = np.array(code.permutation, np.int32)
    peer.set_code(code.k, permutation.ctypes, stopping.iterations, ctypes.c_double(MAX_LOG_SCALE))
    messages = rng.integers(0, 2, (OUR_FRAMES, code.k), np.uint8)
    ratios = channel_at(code, EBN0_DB).soft(code.encode(messages), rng)
    reordered, bits = in_their_order(code, ratios), np.empty_like(messages)

    def theirs(frames=THEIR_FRAMES):
        peer.decode(reordered.ctypes, bits.ctypes, frames)

    def wrong(found):
        return int((found != messages)[:COMPARED].any(axis=1).sum())

    theirs(COMPARED)
    assert wrong(bits) < COMPARED / 4, "IT++ is not decoding this code"
    full = replace(stopping, settled=math.inf)
    assert wrong(full.decode(ratios).messages) <= wrong(bits)
    for work, decoder in {
        "10 iterations of log-MAP": full,
        "10 iterations of max-log": replace(full, log_map=False),
        "at most 10 iterations of log-MAP": stopping,
    }.items():
        our_time, their_time = race(lambda each=decoder: each.decode(ratios), theirs, rounds=9)
        ours, peers = OUR_FRAMES * code.k / our_time, THEIR_FRAMES * code.k / their_time
        show(
            f"Turbo (1784, 1/3), {work}",
            f"{ours / peers:.0f} times IT++'s max-log",
            f"{ours / 1e6:.0f} against {peers / 1e6:.2f} Mbit/s at {EBN0_DB} dB; "
            f"{wrong(decoder.decode(ratios).messages)} against {wrong(bits)} wrong frames of "
            f"{COMPARED}",
        )


def main():
    try:
        against_itpp()
    except MissingPeerError as missing:
        show("Turbo decoder", "skipped", f"needs {missing}")
    memory("ccsds-turbo:8920,rate=1/6", 0)


if __name__ == "__main__":
    main()
