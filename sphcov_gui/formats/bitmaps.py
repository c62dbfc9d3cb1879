"""Loading a bitmap picture from an image file, or from the Base64 text in which the program saves it.

The user can import a picture to see how inversion in a circle distorts it.
"""

from __future__ import annotations

import base64
import binascii
import io
import os
import stat
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from PIL import Image

SUFFIXES = (".png", ".jpg", ".jpeg", ".gif", ".bmp", ".webp", ".tif", ".tiff")
MOST_BYTES, MOST_PIXELS = 50_000_000, 50_000_000
LONGEST_SIDE = 1024
"""An imported picture is scaled down to this many pixels on its longer side, to keep saved files small."""
_FORMATS = ("PNG", "JPEG", "GIF", "BMP", "WEBP", "TIFF")
_LARGEST_PNG = 300_000  # bytes; a picture that needs more is kept as WebP, with a slight loss
_SCALE_IT_DOWN = "Scale it down first"


@dataclass(frozen=True)
class Bitmap:
    data: bytes = field(repr=False)
    """The bytes of an imported picture, encoded as PNG or WebP."""
    pixels: NDArray[np.uint8] = field(compare=False, repr=False)
    """A picture's RGBA values, of shape (height, width, 4), with the top row first."""

    @property
    def aspect(self) -> float:
        """The picture's width divided by its height."""
        return self.pixels.shape[1] / self.pixels.shape[0]

    def to_text(self) -> str:
        return base64.b64encode(self.data).decode("ascii")


def bitmap_from_text(text: str) -> Bitmap:
    """Decode a picture from Base64 text. Raises a ValueError if the text is not a valid picture."""
    try:
        data = base64.b64decode(text, validate=True)
    except (binascii.Error, ValueError):
        raise ValueError("the picture is not valid Base64 text") from None
    return Bitmap(data, np.asarray(_decode(data, "the picture")))


def read_bitmap(path: str | os.PathLike[str]) -> Bitmap:
    """Load an image file. Raises a ValueError that names the file and says why it cannot be used."""
    path = Path(path)
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise ValueError(f"{path.name} is not a file")
        if status.st_size > MOST_BYTES:
            size = f"{status.st_size / 1e6:,.1f} MB, and the limit is {MOST_BYTES / 1e6:.0f} MB"
            raise ValueError(f"{path.name} is too large: it has {size}. {_SCALE_IT_DOWN}")
        image = _decode(path.read_bytes(), path.name)
    except OSError as error:
        raise ValueError(f"{path.name} cannot be read: {error.strerror or error}") from None
    data = _encode(image, "PNG")
    if len(data) > _LARGEST_PNG:
        data = _encode(image, "WEBP")
    return Bitmap(data, np.asarray(_decode(data, path.name)))


def _encode(image: Image.Image, kind: str) -> bytes:
    out = io.BytesIO()
    image.save(out, kind, quality=88)
    return out.getvalue()


def _decode(data: bytes, name: str) -> Image.Image:
    """Decode an image as RGBA, rotated as its EXIF data say and scaled down to at most `LONGEST_SIDE` pixels."""
    from PIL import Image, ImageOps, UnidentifiedImageError

    limit = f"the limit is {MOST_PIXELS // 10**6} million pixels. {_SCALE_IT_DOWN}"
    try:
        image: Image.Image = Image.open(io.BytesIO(data), formats=_FORMATS)
        width, height = image.size
        if width * height <= MOST_PIXELS:
            image.draft("RGB", (LONGEST_SIDE, LONGEST_SIDE))
            image = _in_eight_bits(ImageOps.exif_transpose(image)).convert("RGBA")
            image.thumbnail((LONGEST_SIDE, LONGEST_SIDE))
            return image
    except UnidentifiedImageError:
        raise ValueError(f"{name} is not a picture in PNG, JPEG, GIF, BMP, WebP or TIFF format") from None
    except (Image.DecompressionBombError, Image.DecompressionBombWarning):
        raise ValueError(f"{name} is too large: {limit}") from None
    except Exception as error:  # Pillow's decoders raise errors of many kinds on a damaged file
        raise ValueError(f"{name} is damaged or cut short ({error})") from None
    raise ValueError(f"{name} is too large: it has {width:,} × {height:,} pixels, and {limit}")


def _in_eight_bits(image: Image.Image) -> Image.Image:
    """Rescale a greyscale image of more than 8 bits to 8 bits. Other images are returned unchanged.

    Pillow's own conversion would clip the values, and make the image white.
    """
    from PIL import Image

    if not image.mode.startswith(("I", "F")):
        return image
    greys = np.nan_to_num(np.asarray(image, dtype=np.float32), posinf=0, neginf=0).clip(0)
    return Image.fromarray((greys * (255 / (greys.max() or 1))).astype(np.uint8))
