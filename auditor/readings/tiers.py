"""One occupational limit among general ones, in a report that names only the general tier, is a wrong limit."""

from __future__ import annotations

from dataclasses import replace

from auditor.cues.statements import Statements
from auditor.readings.records import Calculation
from auditor.readings.terms import applied
from auditor.rf.laws import in_tier
from auditor.rf.limits import Tier


def in_the_named_tier(calculations: list[Calculation], statements: Statements) -> list[Calculation]:
    laws = ((own, own.term, own.term.law) for own in calculations if own.term)
    limits = [(own, term, law, law.limit[1]) for own, term, law in laws if law and law.limit]
    # A frequency may have a limit for each tier.
    answered = [term.arguments[0].value for own, term, _, tier in limits if tier is Tier.GENERAL and own.agrees()]
    changed = {}
    for own, term, law, tier in limits if answered and list(statements.tiers) == [Tier.GENERAL] else ():
        is_own = "frequency" in own.setting.own and "occupational" not in own.fact.tags
        if tier is Tier.OCCUPATIONAL and is_own and term.arguments[0].value not in answered:
            support = replace(own.support, peers=len(answered) * own.fact.is_said)
            changed[own] = replace(own, term=applied(in_tier(law, Tier.GENERAL), *term.arguments), support=support)
    return [changed.get(own, own) for own in calculations]
