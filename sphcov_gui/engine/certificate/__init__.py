"""Proofs of a verdict that a stranger can check without trusting this program. docs/proofs.md explains them.

Start with `checker.py`, which stands alone and defines what a certificate is. `writing.py` makes one, from the claim
(`claim.py`) and the evidence for it (`evidence.py`). `checking.py` ties one to given caps and to a named region.
`images.py` chooses the caps that stand for a symmetric constellation.
"""

from sphcov_gui.engine.certificate.checker import NotProved
from sphcov_gui.engine.certificate.checking import CHECKER_NAME, Proved, check_certificate, checker_source
from sphcov_gui.engine.certificate.writing import certify

__all__ = ["CHECKER_NAME", "NotProved", "Proved", "certify", "check_certificate", "checker_source"]
