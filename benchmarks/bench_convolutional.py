"""The Viterbi decoder against VOLK and libfec, and distance spectra against IT++."""

import ctypes
import tracemalloc
from pathlib import Path

import numpy as np
from harness import MissingPeerError, build_peer, race, show

from codegain.codes.convolutional.code import build_code
from codegain.codes.convolutional.encoder import Frame
from codegain.codes.convolutional.spectrum import spectrum
from codegain.decoders.viterbi.decoder import ViterbiDecoder
from codegain.decoders.viterbi.stream import Start, StreamDecoder

PEERS = Path(__file__).parent / "peers"
LENGTH = 2048
EBN0_DB = 3
BATCHES = 24
TERMS = 20
TAPS = {7: [0x6D, 0x4F], 9: [0x1AF, 0x11D]}
LIBRARIES = {
    "VOLK": ("viterbi_volk.c", ["volk"], "libvolk2-dev"),
    "libfec": ("viterbi_libfec.c", ["fec"], "libfec-dev"),
    "IT++": ("spectrum_itpp.cpp", ["itpp"], "libitpp-dev"),
}


def peer(name):
    source, libraries, package = LIBRARIES[name]
    return ctypes.CDLL(str(build_peer(PEERS / source, libraries, package)))


def pointer(array):
    return ctypes.c_void_p(array.ctypes.data)


def noisy_frames(frame, frames, seed=0):
    """Messages, and their soft symbols: odd numbers up to 85, positive for 0."""
    rng = np.random.default_rng(seed)
    messages = rng.integers(0, 2, (frames, frame.k), np.uint8)
    received = 1 - 2.0 * frame.encode(messages)
    received += rng.normal(0, 10 ** (-EBN0_DB / 20), received.shape)
    return messages, np.clip(2 * np.floor(16 * received) + 1, -85, 85).astype(np.int8)


def viterbi(constraint_length, name, frames):
    """Frames of 8-bit symbols in, bits out: our time includes the change of layout."""
    decode = getattr(peer(name), f"decode_k{constraint_length}")
    decoder = ViterbiDecoder(Frame(build_code([TAPS[constraint_length]], order="lsb"), LENGTH))
    packed = np.empty((frames, LENGTH // 8), np.uint8)

    def theirs():
        decode(pointer(symbols), pointer(packed), frames, LENGTH)

    errors = np.zeros(2, int)
    for seed in range(BATCHES):
        messages, soft = noisy_frames(decoder.code, frames, seed)
        floats = soft.astype(np.float32)
        symbols = (127.5 - 1.5 * floats).astype(np.uint8)  # The same, from 0 to 255 for a sure 1.
        theirs()
        answers = decoder.decode(soft).messages, np.unpackbits(packed, axis=1)
        errors += [np.count_nonzero(bits != messages) for bits in answers]
        our_cost, their_cost = ((decoder.code.encode(bits) * floats).sum(1) for bits in answers)
        assert np.all(our_cost <= their_cost), "the peer found a likelier message"
    assert errors.max() < 1.2 * errors.min(), errors
    times = race(lambda: decoder.decode(soft), theirs, lambda: decoder.decode(floats), rounds=20)
    speeds = (f"{messages.size / seconds / 1e6:.1f}" for seconds in times)
    show(
        f"Viterbi K={constraint_length}",
        f"{times[1] / times[0]:.1f} times {name}",
        "{} against {} Mbit/s ({} from float32); ".format(*speeds)
        + "{} and {} bit errors".format(*errors)
        + f" in {BATCHES * messages.size:,} at {EBN0_DB} dB",
    )


def spectra(label, generators, fast_terms):
    """IT++ counts distances, with or without events, in 32 bits; it is told the free distance."""
    theirs = peer("IT++").spectrum
    code = build_code([generators])
    terms = spectrum(code, TERMS)
    free = terms[0].distance
    for method, count in (("calculate_spectrum", TERMS), ("fast", fast_terms)):
        found = np.zeros((2, count), np.intc)
        taps = np.array(generators, np.intc)
        shape = (len(taps), code.constraint_length, free, count, method == "fast")
        arguments = (pointer(taps), *shape, pointer(found[0]), pointer(found[1]))
        our_time, their_time = race(
            lambda: spectrum(code, TERMS), lambda given=arguments: theirs(*given), rounds=3
        )
        for term in (term for term in terms if term.distance < free + count):
            expected = [counts[0] % 2**32 for counts in (term.paths, term.bit_errors)]
            assert found[:, term.distance - free].astype(np.uint32).tolist() == expected
        show(
            f"Spectrum of {label}, {TERMS} terms",
            f"{their_time / our_time:.1f} times IT++'s {method}",
            f"{our_time * 1e3:.1f} against {their_time * 1e3:.1f} ms"
            + f", in which IT++ finds only {count} terms" * (count < TERMS),
        )


def growth():
    """One endless stream, and one ten times as long."""
    decoder = StreamDecoder(build_code([TAPS[7]], order="lsb"))
    chunk = noisy_frames(Frame(decoder.code, 1 << 19, False), 1)[1][0].astype(np.float32)

    def run(chunks):
        for _ in decoder.decode([chunk] * chunks, Start()):
            pass

    def peak(chunks):
        tracemalloc.start()
        run(chunks)
        _, most = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        return most / 1e6

    short, long = race(lambda: run(16), lambda: run(160), rounds=3)
    show(
        "Viterbi K=7, one stream ten times as long",
        f"{long / short:.1f} times the time",
        f"{160 * len(chunk) / 2e6 / long:.0f} Mbit/s; peak memory {peak(16):.1f} MB, "
        f"then {peak(160):.1f} MB",
    )


def main():
    jobs = [
        lambda: viterbi(7, "VOLK", 384),
        lambda: viterbi(7, "libfec", 384),
        lambda: viterbi(9, "libfec", 192),
        lambda: spectra("K=15 at rate 1/2", [0o46321, 0o51271], 10),
        lambda: spectra(
            "Cassini's K=15 code", [0o46321, 0o51271, 0o70535, 0o63667, 0o73277, 0o76513], TERMS
        ),
        growth,
    ]
    for job in jobs:
        try:
            job()
        except MissingPeerError as missing:
            show("Convolutional codes", "skipped", f"needs {missing}")


if __name__ == "__main__":
    main()
