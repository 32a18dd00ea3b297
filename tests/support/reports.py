"""Small reports, and ways to compare audits."""

from auditor import audit

# 69.183 mW × 1.5136 / (4π × 400 cm²) = 0.020832 mW/cm²; 100 mW × 1.5136 gives 0.030111, and 50.119 mW 0.015091.
HEADER = [
    "Mode",
    "Frequency (MHz)",
    "Power (dBm)",
    "Gain (dBi)",
    "Distance (cm)",
    "Power density (mW/cm²)",
    "Limit (mW/cm²)",
]
ROWS = [
    ["802.11b", "2437", "18.4", "1.8", "20", "0.0385", "1.0"],
    ["802.11g", "2412", "20.0", "1.8", "20", "0.0301", "1.0"],
    ["802.11n", "2462", "17.0", "1.8", "20", "0.0151", "1.0"],
]
TITLE = "RF exposure evaluation under 47 CFR 1.1310"
DENSITIES = [(0.0385, 0.0208, "mismatch"), (0.0301, 0.0301, "consistent"), (0.0151, 0.0151, "consistent")]
TABLE = TITLE + "\n\n" + "".join("".join(cell.ljust(26) for cell in row).rstrip() + "\n" for row in (HEADER, *ROWS))


def fields(power="18.4 dBm", gain="1.8 dBi", distance="20 cm", density="0.0208 mW/cm2", frequency="2437 MHz", more=""):
    printed = {
        "Frequency": frequency,
        "Output power": power,
        "Antenna gain": gain,
        "Separation distance": distance,
        "Power density": density,
    }
    return f"{TITLE}\n\n" + "".join(f"{label}: {value}\n" for label, value in printed.items() if value) + more


def densities(report):
    found = (check for check in report.checks if check.quantity == "density")
    return [(check.stated, check.recomputed and round(check.recomputed, 4), check.status) for check in found]


def outcomes(report):
    """What must not depend on the format: each check without its place."""
    return sorted((c.quantity, c.stated, c.unit, f"{c.recomputed or 0:.4g}", c.status) for c in report.checks)


def codes(report):
    return [finding.code for finding in report.findings]


def audit_content(folder, content, settings=None, name="report"):
    """The name has no extension: formats are told by content."""
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return audit(path, settings)
