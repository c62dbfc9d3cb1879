"""Certificates: files that prove that caps do or do not cover, and can be checked without trusting this program.

See docs/proofs.md. Start with `checker.py`, a standalone script that defines what a valid certificate is.

- `writing.py` makes a certificate. `claim.py` lists the caps and the region in it, and `evidence.py` finds the proof.
- `checking.py` checks a certificate, and can also check that it applies to caps that the caller gives.
- `copies.py` chooses which copies of the caps a certificate lists, when the user's symmetry group generates copies.
"""

from sphcov_gui.engine.certificate.checker import NotProved
from sphcov_gui.engine.certificate.checking import CHECKER_NAME, Proved, check_certificate, checker_source
from sphcov_gui.engine.certificate.writing import certify

__all__ = ["CHECKER_NAME", "NotProved", "Proved", "certify", "check_certificate", "checker_source"]
