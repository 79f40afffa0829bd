"""The LDPC decoder against IT++, and a whole simulation against NumPy's noise."""

import ctypes
import tracemalloc
from pathlib import Path

import numpy as np
from harness import MissingPeerError, build_peer, race, show

from codegain.model.registry import parse_scheme
from codegain.simulation.channels import Gaussian
from codegain.simulation.montecarlo import Experiment, Limits, run

ITERATIONS = 20
OUR_FRAMES, THEIR_FRAMES = 2048, 32


def channel_at(code, ebn0_db):
    return Gaussian(10 ** (ebn0_db / 10) * code.k / code.n)


def against_itpp(ebn0_db, work):
    """Float ratios in, message bits out. Both stop at a codeword."""
    source = Path(__file__).parent / "peers" / "ldpc_itpp.cpp"
    peer = ctypes.CDLL(str(build_peer(source, ["itpp"], "libitpp-dev")))
    decoder = parse_scheme(f"ccsds-ldpc:1024,iterations={ITERATIONS}").decoder()
    code, graph, rng = decoder.code, decoder.code.graph, np.random.default_rng(1)
    rows = graph.rows.astype(np.int32)
    peer.set_code(graph.checks, graph.columns, len(rows), rows.ctypes, graph.neighbours.ctypes)
    messages = rng.integers(0, 2, (OUR_FRAMES, code.k), np.uint8)
    ratios = channel_at(code, ebn0_db).soft(code.encode(messages), rng)
    padded = np.pad(ratios.astype(float), ((0, 0), (0, graph.columns - code.n)))
    bits = np.empty(padded.shape, np.uint8)

    def theirs(frames=THEIR_FRAMES):
        peer.decode(padded.ctypes, bits.ctypes, frames, ITERATIONS, True)

    compared = 10 * THEIR_FRAMES
    theirs(compared)
    decoded = decoder.decode(ratios)
    errors = [
        int((found[:compared, : code.k] != messages[:compared]).any(axis=1).sum())
        for found in (decoded.messages, bits)
    ]
    assert errors[0] <= errors[1], errors
    our_time, their_time = race(lambda: decoder.decode(ratios), theirs, rounds=9)
    ours, peers = OUR_FRAMES * code.k / our_time, THEIR_FRAMES * code.k / their_time
    show(
        f"AR4JA (2048,1024), {work}",
        f"{ours / peers:.0f} times IT++",
        f"{ours / 1e6:.0f} against {peers / 1e6:.2f} Mbit/s at {ebn0_db} dB; "
        f"{decoded.extras['iterations'].mean():.1f} iterations; "
        f"{errors[0]} against {errors[1]} wrong frames of {compared}",
    )


def whole_chain(name, ebn0_db):
    """Messages, encoder, noise, decoder and count, against drawing the Gaussian samples alone."""
    decoder = parse_scheme(name).decoder()
    experiment = Experiment(decoder, channel_at(decoder.code, ebn0_db))
    frames = experiment.chunk_frames
    rng, noise = np.random.Generator(np.random.SFC64(1)), np.empty((frames, decoder.code.n), "f4")
    ours, drawing = race(
        lambda: experiment.count(range(1, 2), 2 * frames, Limits(frames)),
        lambda: rng.standard_normal(dtype=np.float32, out=noise),
    )
    show(
        f"Simulating {name}",
        f"{ours / drawing:.2f} times the time of NumPy's noise alone",
        f"{frames * decoder.code.k / ours / 1e6:.0f} Mbit/s at {ebn0_db} dB",
    )


def memory(name, ebn0_db):
    decoder = parse_scheme(name).decoder()
    experiment, peaks = Experiment(decoder, channel_at(decoder.code, ebn0_db)), []
    run(experiment, max_bits=1)
    for chunks in (1, 4):
        tracemalloc.start()
        run(experiment, max_bits=chunks * experiment.chunk_frames * decoder.code.k)
        peaks.append(tracemalloc.get_traced_memory()[1] / 1e6)
        tracemalloc.stop()
    show(
        f"Simulating {name}",
        f"{peaks[1] / peaks[0]:.2f} times the memory for 4 times the frames",
        f"{peaks[1]:.0f} MB of arrays",
    )


def main():
    try:
        against_itpp(0, f"all {ITERATIONS} iterations")
        against_itpp(1.6, f"at most {ITERATIONS} iterations")
    except MissingPeerError as missing:
        show("LDPC decoder", "skipped", f"needs {missing}")
    whole_chain("ccsds-ldpc:1024", 2.2)
    whole_chain("ccsds-ldpc:7136", 3.9)
    whole_chain("ccsds-ldpc:16384", 1)
    memory("dvb-s2-ldpc:rate=3/5", 2)


if __name__ == "__main__":
    main()
