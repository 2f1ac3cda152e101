"""`issues.bcf`: the failures and findings as BCF 2.1 topics."""

from pieli.io.bcf.archive import write_bcf

__all__ = ["write_bcf"]
