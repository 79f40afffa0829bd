"""Weight distributions against komm, exhaustive verification, and the soft decoders."""

import contextlib
import io
from functools import partial

import numpy as np
from harness import MissingPeerError, race, show

from codegain.codes.linear import LinearCode
from codegain.codes.weights.enumeration import smaller_weights
from codegain.formulas.weight_enumerators import macwilliams
from codegain.model.registry import parse_scheme
from codegain.simulation.exhaustive import count_patterns


def weights(name: str, *, symmetry: bool = True) -> dict[int, int]:
    """From the name to the distribution, on one thread and with nothing cached."""
    code = parse_scheme(name).code.binary_code()
    return macwilliams(smaller_weights(code if symmetry else LinearCode(code.parity), 1), code.n)


def against_komm() -> None:
    try:
        import komm
    except ImportError:
        raise MissingPeerError("komm") from None
    answers = []

    def theirs() -> None:
        with contextlib.redirect_stderr(io.StringIO()):  # Its progress bar.
            answers.append(komm.BCHCode(mu=7, delta=9).codeword_weight_distribution())

    ours = partial(weights, "bch:127,99")
    plain = partial(weights, "bch:127,99", symmetry=False)
    peer, cyclic, every = race(theirs, ours, plain, rounds=2)
    assert ours() == plain() == {w: count for w, count in enumerate(answers[0]) if count}
    show(
        "Weights of BCH(127,99)",
        f"{peer / cyclic:.0f} times komm",
        f"{cyclic * 1e3:.0f} ms against {peer:.1f} s; one coset for each 127 cyclic shifts",
    )
    show(
        "The same without cyclic symmetry, as for any matrix",
        f"{peer / every:.0f} times komm",
        f"{2**28 / every / 1e9:.2f} G words/s; limited by one histogram update a word",
    )


def growth() -> None:
    codes = [
        parse_scheme(f"crc:0x10000009,length={n - 28}").code.binary_code() for n in (200, 2000)
    ]
    short, long = race(*(partial(smaller_weights, code, 1) for code in codes), rounds=2)
    show(
        "Weights of a 28-bit CRC at ten times the length",
        f"{long / short:.1f} times the cost",
        "200 and 2000 bits, 2^28 words; each further check bit doubles it",
    )


def verification() -> None:
    decoder = parse_scheme("ebch:128,113").decoder()
    three, four = race(*(partial(count_patterns, decoder, w) for w in (3, 4)), rounds=1)
    show(
        "All 10,668,000 patterns of weight 4 through the (128,113) decoder",
        f"{four:.1f} s",
        f"{four / three:.0f} times the cost of weight 3, which has 31 times fewer",
    )


def ordered_statistics() -> None:
    decoder = parse_scheme("ebch:128,64,decoder=osd,level=3").decoder()
    noise = np.random.default_rng(1).normal(size=(1000, 128))
    batches = [(1 + noise * 10 ** (-db / 20)).astype(np.float32) for db in (2, 4)]
    weak, strong = race(*(partial(decoder.decode, batch) for batch in batches), rounds=3)
    show(
        "Ordered statistics of order 3 on the (128,64) BCH code, at 2 dB",
        f"{1000 / weak:,.0f} words/s",
        f"{1000 / strong:,.0f} at 4 dB, where more of its 43,745 patterns are ruled out unseen",
    )


def tail_biting() -> None:
    names = ("conv:171,133,length=64,termination=tail-biting", "conv:171,133,length=64")
    decoders = [parse_scheme(name).decoder() for name in names]
    noise = np.random.default_rng(1).normal(size=(2048, 140))
    values = (1 + noise * 10 ** (-3 / 20)).astype(np.float32)
    closed, tailed = race(*(partial(d.decode, values[:, : d.code.n]) for d in decoders), rounds=3)
    show(
        "Maximum-likelihood decoding of 64-bit tail-biting frames, K = 7, at 3 dB",
        f"{len(values) / closed:,.0f} words/s",
        f"{closed / tailed:.0f} times the cost of frames with a tail, which run in integer lanes",
    )


def main() -> None:
    ordered_statistics()
    tail_biting()
    growth()
    verification()
    try:
        against_komm()
    except MissingPeerError as error:
        show("Weights of BCH(127,99)", f"skipped: {error} is missing")


if __name__ == "__main__":
    main()
