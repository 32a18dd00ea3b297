"""Reports built by hand, so that a test of an output does not depend on the reader."""

from auditor import Check, CheckStatus, Finding, Place, Report, Severity, Status

PROOF = "the other 5 rows agree with this reading"


def place(line):
    return Place(line, 10, 16)


def result(line, status=CheckStatus.CONSISTENT, **more):
    recomputed = {CheckStatus.CONSISTENT: 0.0385, CheckStatus.MISMATCH: 0.0208}.get(status)
    figure = {"quantity": "density", "stated": 0.0385, "printed": "0.0385", "unit": "mW/cm2", "is_result": True}
    return Check(**figure, recomputed=recomputed, status=status, place=place(line), **more)


def doubted(line):
    return result(line, CheckStatus.UNVERIFIED, suspected=0.077, reason="the difference is not proven")


def error(line, check, **more):
    return Finding(
        code="result-mismatch",
        severity=Severity.ERROR,
        message=f"The power density is stated as 0.0385 mW/cm²; 0.0208 mW/cm² is right. Witness: {PROOF}.",
        place=place(line),
        check=check,
        details=(("stated", "0.0385 mW/cm²"), ("recomputed", "0.0208 mW/cm² = 104.7 mW / 5027"), ("witness", PROOF)),
        witness="peers",
        **more,
    )


def doubt(line, check, **more):
    details = {"stated": "0.0385 mW/cm²", "suspected": "0.077 mW/cm²", "assumed": "no duty cycle", "look at": "note 2"}
    return Finding(
        code="unconfirmed-mismatch",
        severity=Severity.WARNING,
        message="The power density is stated as 0.0385 mW/cm², and we suspect 0.077 mW/cm².",
        place=place(line),
        check=check,
        details=tuple(details.items()),
        **more,
    )


def mixed():
    """A result that agrees, a wrong one, a column of two in doubt, and one that lacks an input."""
    unchecked = result(5, CheckStatus.UNVERIFIED, reason="no distance is printed")
    return Report(
        path="mixed.txt",
        status=Status.DISCREPANCIES,
        checks=(result(1, corrected=True), result(2, CheckStatus.MISMATCH), doubted(3), doubted(4), unchecked),
        findings=(error(2, 1), doubt(3, 2, related=(place(4),))),
    )
