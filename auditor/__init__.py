"""Recompute the figures of an RF exposure (MPE) report and flag what is wrong."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

from auditor.errors import UsageError
from auditor.place import Place
from auditor.report import Check, CheckStatus, Decision, Finding, Identity, Input, Outcome, Report, Severity, Status
from auditor.settings import Limits, Settings
from auditor.version import __version__

if TYPE_CHECKING:
    from auditor.archive.tables import load_results
    from auditor.pipeline import audit, audit_text

__all__ = [
    "Check",
    "CheckStatus",
    "Decision",
    "Finding",
    "Identity",
    "Input",
    "Limits",
    "Outcome",
    "Place",
    "Report",
    "Settings",
    "Severity",
    "Status",
    "UsageError",
    "__version__",
    "audit",
    "audit_text",
    "load_results",
]

# Loaded on first use, so that `mpe-audit --version` waits for neither the readers nor pandas.
_MODULES = {"audit": "auditor.pipeline", "audit_text": "auditor.pipeline", "load_results": "auditor.archive.tables"}

if not TYPE_CHECKING:

    def __getattr__(name):
        if name not in _MODULES:
            raise AttributeError(f"module 'auditor' has no attribute {name!r}")
        return getattr(import_module(_MODULES[name]), name)
