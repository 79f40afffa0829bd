"""Reed-Solomon against libfec, BCH against komm, and a large file through ``decode``."""

import argparse
import ctypes
import filecmp
import os
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
from harness import MissingPeerError, build_peer, race, show

import codegain
from codegain.model.registry import parse_scheme

RS = "ccsds-rs:basis=conventional"
WORDS = 10_000


def damaged_words(code, count, errors):
    """Random messages, and their words with so many wrong symbols each."""
    rng = np.random.default_rng(1)
    size = 1 << code.symbol_bits
    messages = rng.integers(0, size, (count, code.k), dtype=np.uint8)
    words = code.encode(messages)
    places = rng.random(words.shape, np.float32).argpartition(errors, axis=1)[:, :errors]
    words[np.arange(count)[:, None], places] ^= rng.integers(1, size, places.shape, np.uint8)
    return messages, words


def pointer(array):
    return array.ctypes.data_as(ctypes.c_void_p)


def reed_solomon():
    source = Path(__file__).parent / "peers" / "libfec_rs.c"
    libfec = ctypes.CDLL(str(build_peer(source, ["fec"], "libfec")))
    decoder = parse_scheme(RS).decoder()
    for errors in (16, 4, 0):
        reed_solomon_decoding(libfec, decoder, errors)
    messages, words = damaged_words(decoder.code, WORDS, 0)
    theirs = np.pad(messages, ((0, 0), (0, 32)))
    mine, peer = race(
        lambda: decoder.code.encode(messages),
        lambda: libfec.encode_words(pointer(theirs), ctypes.c_long(WORDS)),
    )
    assert np.array_equal(theirs, words)
    show("RS(255,223) encoding", f"{peer / mine:.1f} times libfec", speeds(mine, peer, WORDS))


def reed_solomon_decoding(libfec, decoder, errors):
    messages, words = damaged_words(decoder.code, WORDS, errors)
    theirs, corrections = words.copy(), np.empty(WORDS, np.intc)

    def peer_decode():
        theirs[:] = words
        libfec.decode_words(pointer(theirs), ctypes.c_long(WORDS), pointer(corrections))

    mine, peer = race(lambda: decoder.decode(words), peer_decode)
    decoded = decoder.decode(words)
    assert np.array_equal(decoded.messages, messages)
    assert np.array_equal(theirs[:, :223], messages)
    assert np.array_equal(decoded.corrections, corrections)
    work = f"RS(255,223), {errors} errors"
    show(work, f"{peer / mine:.1f} times libfec", speeds(mine, peer, WORDS))


def scheme_object():
    """The public object, with its checks of the input, against the kernel under it."""
    public, decoder = codegain.scheme("rs:255,223"), parse_scheme("rs:255,223").decoder()
    for errors in (16, 0):
        messages, words = damaged_words(decoder.code, WORDS, errors)
        assert np.array_equal(public.decode(words).messages, messages)
        mine, kernel = race(
            partial(public.decode, words), partial(decoder.decode, words), rounds=15
        )
        work = f'scheme("rs:255,223").decode, {errors} errors'
        show(work, f"{kernel / mine:.0%} of the kernel's speed", speeds(mine, kernel, WORDS))


def bch():
    try:
        import komm
    except ImportError:
        raise MissingPeerError("komm") from None
    count = 5 * WORDS
    decoder = parse_scheme("bch:127,113").decoder()
    table = komm.SyndromeTableDecoder(
        komm.CyclicCode(length=127, generator_polynomial=decoder.code.generator)
    )
    messages, words = damaged_words(decoder.code, count, 2)
    lowest_degree_first = words[:, ::-1].astype(int)
    assert np.array_equal(decoder.decode(words).messages, messages)
    assert np.array_equal(table.decode(lowest_degree_first)[:, ::-1], messages)
    mine, peer = race(
        lambda: decoder.decode(words), lambda: table.decode(lowest_degree_first), rounds=3
    )
    measured = f"{peer / mine:.1f} times komm's syndrome table"
    show("BCH(127,113), 2 errors", measured, speeds(mine, peer, count))


def against_galois(count=200):
    try:
        import galois
    except ImportError:
        raise MissingPeerError("galois") from None
    decoder, theirs = parse_scheme("rs:255,223").decoder(), galois.ReedSolomon(255, 223)
    messages, words = damaged_words(decoder.code, count, 16)
    elements = theirs.field(words)
    assert np.array_equal(decoder.decode(words).messages, messages)
    assert np.array_equal(theirs.decode(elements), messages)
    mine, peer = race(lambda: decoder.decode(words), lambda: theirs.decode(elements), rounds=2)
    show("RS(255,223), 16 errors", f"{peer / mine:.0f} times galois", speeds(mine, peer, count))


def speeds(mine, peer, count):
    return f"{mine / count * 1e6:.2f} against {peer / count * 1e6:.2f} µs per word"


def growth():
    decoder = parse_scheme(RS).decoder()
    _, words = damaged_words(decoder.code, 10 * WORDS, 16)
    small, large = race(lambda: decoder.decode(words[:WORDS]), lambda: decoder.decode(words))
    show("RS(255,223), ten times the words", f"{large / small:.1f} times the time")


def streaming(megabytes):
    """The command itself, on a file with 16 errors in every word."""
    messages, words = damaged_words(parse_scheme(RS).decoder().code, WORDS, 16)
    with tempfile.TemporaryDirectory() as folder:
        sent, received, decoded = (Path(folder, name) for name in ("sent", "received", "decoded"))
        for path, batch in ((sent, messages), (received, words)):
            with path.open("wb") as file:
                for _ in range(-(-megabytes * 10**6 // words.size)):
                    file.write(batch)
        command = [sys.executable, "-m", "codegain", "decode", RS, received, "--output", decoded]
        quiet = subprocess.DEVNULL
        _, status, usage = os.wait4(subprocess.Popen(command, stdout=quiet, stderr=quiet).pid, 0)
        assert status == 0 and filecmp.cmp(sent, decoded, shallow=False)
    peak = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    seconds = usage.ru_utime + usage.ru_stime
    show(f"decode, a file of {megabytes:,} MB", f"{peak:.0f} MB of memory", f"{seconds:.1f} s")


def main(megabytes=1000):
    streaming(megabytes // 10)  # First, since a child's peak counts its parent's memory too.
    streaming(megabytes)
    for comparison in (reed_solomon, scheme_object, against_galois, bch, growth):
        try:
            comparison()
        except MissingPeerError as error:
            show(comparison.__name__, f"skipped: {error} is missing")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--megabytes", type=int, default=1000, help="size of the streamed file")
    main(parser.parse_args().megabytes)
