"""Certificates: proofs of a verdict that can be checked without trusting this program. See docs/proofs.md.

Start with `checker.py`, which stands alone and defines what a certificate is. `writing.py` makes one, from the claim
(`claim.py`) and the evidence for it (`evidence.py`). `checking.py` checks one against given caps and a named region.
`images.py` chooses the caps that stand for a symmetric constellation.
"""

from sphcov_gui.engine.certificate.checker import NotProved
from sphcov_gui.engine.certificate.checking import CHECKER_NAME, Proved, check_certificate, checker_source
from sphcov_gui.engine.certificate.writing import certify

__all__ = ["CHECKER_NAME", "NotProved", "Proved", "certify", "check_certificate", "checker_source"]
