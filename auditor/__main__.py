"""`python -m auditor` is `mpe-audit`."""

from auditor.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
