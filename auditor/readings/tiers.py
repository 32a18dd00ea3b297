"""One occupational limit among general ones, in a report that names only the general tier, is a wrong limit."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from auditor.cues.statements import Statements
from auditor.readings.records import Calculation
from auditor.readings.terms import applied
from auditor.rf.laws import Law, in_tier
from auditor.rf.limits import Tier


def in_the_named_tier(calculations: Sequence[Calculation], statements: Statements) -> list[Calculation]:
    general = [
        own for own in calculations if _law(own, Tier.GENERAL) and own.term and not own.term.value.miss(own.stated)
    ]
    if not general or list(statements.tiers) != [Tier.GENERAL]:
        return list(calculations)
    # A frequency may have a limit for each tier.
    answered = {own.term.arguments[0].value for own in general if own.term}
    found = []
    for own in calculations:
        law, term = _law(own, Tier.OCCUPATIONAL), own.term
        is_own = term is not None and "frequency" in own.setting.own and "occupational" not in own.fact.tags
        if law and term and is_own and term.arguments[0].value not in answered:
            support = replace(own.support, peers=len(general) if own.fact.is_said else 0)
            own = replace(own, term=applied(in_tier(law, Tier.GENERAL), *term.arguments), support=support)
        found.append(own)
    return found


def _law(calculation: Calculation, tier: Tier) -> Law | None:
    law = calculation.term.law if calculation.term else None
    return law if law and law.limit and law.limit[1] is tier else None
