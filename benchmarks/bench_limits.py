"""How long the limits take at the default digits, and how that grows with the block length."""

import math

from harness import race, show
from scipy import integrate, optimize, special, stats

from codegain.formulas.limits.cone_packing import _cotangent
from codegain.formulas.limits.density_sum import DensitySum
from codegain.limits.bpsk import converse_limit
from codegain.model.catalogue import find_quantity
from codegain.numerics.arithmetic import BALLS
from codegain.numerics.proof import prove_all
from codegain.support.digits import DEFAULT_DIGITS

SINGLE = (
    "shannon_limit rate=1/2",
    "shannon_limit rate=1/2 bits=3",
    "shannon_limit rate=1/2 bits=8",
    "capacity channel=biawgn esn0_db=40",
    "capacity channel=biawgn esn0_db=0 bits=12",
    "pareto_exponent channel=biawgn ebn0_db=2.66 rate=1/2",
    "pareto_exponent channel=biawgn esn0_db=-0.3503 bits=3 step=0.5 rate=1/2",
    "exponent.sphere_packing channel=biawgn esn0_db=0 rate=0.1",
    "exponent.constraint_length channel=biawgn ebn0_db=1 rate=1/2 target=1e-5",
    "blocklength.converse_limit n=1000 k=500 wer=1e-5",
    "blocklength.converse_limit n=64 k=56 wer=1e-9",
    "blocklength.achievable_limit n=128 k=64 wer=1e-9",
    "sequential.required_ebn0 rate=1/2 bits=3 speed=10 buffer=1000 frame=1024 deletion=0.01",
)
BY_LENGTH = (
    "sphere_packing_limit k={k} wer=1e-5",
    "blocklength.normal_limit k={k} wer=1e-5",
    "blocklength.converse channel=bsc p=0.11 wer=1e-3",
    "blocklength.achievable channel=bsc p=0.11 wer=1e-3 method=rcu",
    "blocklength.achievable channel=bsc p=0.11 wer=1e-3 method=dt",
    "blocklength.achievable channel=bsc p=0.11 wer=1e-3 method=gallager",
    "blocklength.converse channel=bec p=0.5 wer=1e-3",
    "blocklength.achievable channel=bec p=0.5 wer=1e-3",
)


def answer(line, digits=DEFAULT_DIGITS):
    """A quantity's value, past the caches that would answer a second call at once."""
    for cache in (_cotangent, converse_limit, DensitySum.tilted):
        cache.cache_clear()
    name, *pairs = line.split()
    entry = find_quantity(name)
    arguments = entry.arguments(dict(pair.split("=") for pair in pairs))

    def compute():
        outputs = entry.compute(BALLS, **arguments)
        named = outputs if isinstance(outputs, dict) else {"value": outputs}
        return {key: getattr(each, "value", each) for key, each in named.items()}

    return prove_all(compute, digits)


def scipy_shannon_limit():
    """The usual way, in doubles and without proof."""

    def excess(esn0):
        mean = 4 * esn0

        def loss(z):
            return math.exp(-z * z / 2) * math.log1p(math.exp(-mean - math.sqrt(2 * mean) * z))

        return integrate.quad(loss, -12, 12)[0] / math.sqrt(2 * math.pi) / math.log(2) - 0.5

    return 10 * math.log10(2 * optimize.brentq(excess, 0.3, 1))


def scipy_sphere_packing_limit(n=1000, k=500, wer=1e-5):
    sine_squared = special.betaincinv((n - 1) / 2, 0.5, 2.0 ** (1 - k))
    t = math.sqrt((n - 1) * (1 - sine_squared) / sine_squared)
    ebn0 = optimize.brentq(lambda x: stats.nct.cdf(t, n - 1, math.sqrt(2 * k * x)) - wer, 1, 1.5)
    return 10 * math.log10(ebn0)


def main():
    for line in SINGLE:
        (seconds,) = race(lambda line=line: answer(line), rounds=2)
        show(line, f"{seconds * 1000:.3g} ms" if seconds < 1 else f"{seconds:.2f} s")
    for pattern in BY_LENGTH:
        short, long = (f"{pattern.format(k=n // 2)} n={n}" for n in (10_000, 100_000))
        tenth, whole = race(lambda x=short: answer(x), lambda x=long: answer(x), rounds=2)
        show(long, f"{whole * 1000:.0f} ms", f"{whole / tenth:.1f} times the cost at n = 10,000")
    for line, peer in (
        (SINGLE[0], scipy_shannon_limit),
        ("sphere_packing_limit n=1000 k=500 wer=1e-5", scipy_sphere_packing_limit),
    ):
        assert math.isclose(answer(line, 10)["value"], peer(), rel_tol=1e-8)
        ours, theirs = race(lambda line=line: answer(line), peer)
        show(line, f"{ours / theirs:.1f} times SciPy's time", "proved, against unproved doubles")


if __name__ == "__main__":
    main()
