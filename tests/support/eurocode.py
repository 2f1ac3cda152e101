"""The two shipped Eurocodes and their usual materials."""

from pieli.checks.codes import design_code
from pieli.model.settings import Settings

EC2, FI = design_code(Settings(code="EC2")), design_code(Settings(code="EC2-FI"))
C25, C30, C40 = (FI.concrete.strength_class(name) for name in ("C25/30", "C30/37", "C40/50"))
B500 = FI.concrete.steel("B500B")
