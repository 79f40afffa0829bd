"""Checking reports, claims files, budgets and curves."""

import os

from codegain.support.errors import InputError
from codegain.support.files import read_toml
from codegain.support.report import Report
from codegain.tables.claims import parse_claims
from codegain.tables.sources import bundled_claims, citations
from codegain.tables.summary import summarise
from codegain.tables.verdicts import Checked, judge


def check(*targets: str, full: bool = False, verbose: bool = False, digits: int = 6) -> Report:
    checks = []
    for target in targets or citations():
        claims = (
            parse_claims(read_toml(target), target, target)
            if os.path.exists(target)
            else bundled_claims(target)
        )
        checks.append(Checked(target, [judge(claim, full=full, digits=digits) for claim in claims]))
    if not any(each.judgements for each in checks):
        raise InputError("there is nothing to check")
    return summarise(checks, verbose=verbose)
