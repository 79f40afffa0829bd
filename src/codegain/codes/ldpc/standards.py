"""The LDPC codes of CCSDS and DVB-S2, from the tables in the two files beside this one."""

from dataclasses import replace
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from codegain.codes.ldpc.code import LdpcCode
from codegain.codes.ldpc.graph import Blocks, Indices, TannerGraph
from codegain.support.files import read_toml

_KEPT_CODES = 4
_NEAR_EARTH_SIZE, _NEAR_EARTH_SHORTENED, _NEAR_EARTH_FILL = 511, 18, 2
_DVB_LENGTHS = {"normal": 64800, "short": 16200}
_DVB_GROUP = 360


@cache
def _tables(name: str) -> dict[str, Any]:
    return read_toml(Path(__file__).with_name(f"{name}.toml"))


def _blocks(text: str) -> Blocks:
    return [
        [[] if block == "-" else list(map(int, block.split("+"))) for block in line.split()]
        for line in text.splitlines()
    ]


def _groups(text: str) -> list[list[int]]:
    return [list(map(int, group.split())) for group in text.split(",")]


@lru_cache(_KEPT_CODES)
def ar4ja(k: int, n: int) -> LdpcCode:
    """The AR4JA code of CCSDS 131.0-B, section 7.4. Its last block of columns is punctured."""
    tables, size = _tables("ccsds")["ar4ja"], (n - k) // 2
    blocks = [row[-(n // size + 1) :] for row in _blocks(tables["blocks"])]
    theta = np.array(_groups(tables["theta"])).T
    phi = np.array(_groups(tables["phi"][str(size)]))
    i, quarter = np.arange(size), size // 4
    j = i // quarter
    permutations = quarter * ((theta + j) % 4) + (phi[:, j] + i) % quarter
    return LdpcCode(TannerGraph.lifted(blocks, size, np.vstack([i, permutations])), np.arange(n))


def near_earth_checks() -> TannerGraph:
    """The matrix of the (8176,7156) code, which is also called C2."""
    columns = _blocks(_tables("ccsds")["near-earth"]["shifts"])
    return TannerGraph.lifted(list(zip(*columns, strict=True)), _NEAR_EARTH_SIZE)


@cache
def near_earth() -> LdpcCode:
    """The (8160,7136) code of CCSDS 131.0-B, section 7.3.

    Its matrix allows either block of check bits to be inverted. The standard's generator settles
    that, as it fixes whether each of the two has an odd weight.
    """
    whole = near_earth_checks()
    kept = np.arange(_NEAR_EARTH_SHORTENED, whole.columns)
    further = []
    for odd, own in zip(_tables("ccsds")["near-earth"]["odd"], ("10", "01"), strict=True):
        summed = np.array([digit == "1" for digit in odd + own])
        further.append(np.flatnonzero(summed[kept // _NEAR_EARTH_SIZE]).tolist())
    sent = np.arange(len(kept))
    return LdpcCode(whole.with_columns(kept), sent, _NEAR_EARTH_FILL, tuple(further))


@cache
def telecommand(n: int) -> LdpcCode:
    """The (n, n/2) code of CCSDS 231.0-B, section 4."""
    blocks = _blocks(_tables("ccsds")["telecommand"][str(n)])
    return LdpcCode(TannerGraph.lifted(blocks, n // 8), np.arange(n))


@lru_cache(_KEPT_CODES)
def dvb_s2(frame: str, rate: str) -> LdpcCode:
    """The code of ETSI EN 302 307-1, section 5.3.2. Check j joins check bits j - 1 and j."""
    groups, n = _groups(_tables("dvb_s2")[frame][rate]), _DVB_LENGTHS[frame]
    k = _DVB_GROUP * len(groups)
    i, j, q = np.arange(_DVB_GROUP), np.arange(n - k), (n - k) // _DVB_GROUP
    rows: list[Indices] = [j, j[1:]]
    columns: list[Indices] = [k + j, k + j[:-1]]
    for group, addresses in enumerate(groups):
        for address in addresses:
            rows.append((address + i * q) % (n - k))
            columns.append(_DVB_GROUP * group + i)
    graph = TannerGraph.from_ones((n - k, n), np.concatenate(rows), np.concatenate(columns))
    blocks = j % q, np.concatenate([q + np.arange(k) // _DVB_GROUP, j % q])
    return LdpcCode(replace(graph, blocks=blocks), np.arange(n))
