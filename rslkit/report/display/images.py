"""Image files, recognised by their content and brought to a form that all three formats can hold."""

import base64
import io
import re
from dataclasses import dataclass
from pathlib import Path
from xml.parsers import expat

from rslkit.errors import InputError

SVG, PNG, JPEG = "image/svg+xml", "image/png", "image/jpeg"

_SIZE_LIMIT = 50 << 20  # bytes
_PIXEL_LIMIT = 80_000_000
_LONGEST_SIDE = 2600  # pixels: over 300 dpi across a page
_POINTS = {"": 0.75, "px": 0.75, "pt": 1.0, "pc": 12.0, "in": 72.0, "cm": 72 / 2.54, "mm": 72 / 25.4}
_REMEDY = "Salvarla in formato PNG, JPEG o SVG."


@dataclass(frozen=True)
class Image:
    """`width` and `height` are its natural size, in points."""

    data: bytes
    media_type: str
    width: float
    height: float

    @property
    def uri(self) -> str:
        return f"data:{self.media_type};base64,{base64.b64encode(self.data).decode()}"


def read_image(path: Path) -> Image:
    if not path.is_file():
        raise InputError("l'immagine non esiste. Controllare il nome e la cartella del file.", path)
    from rslkit.readers.text import read_bytes

    return decode_image(read_bytes(path, _SIZE_LIMIT), path.name)


def decode_image(data: bytes, name: str) -> Image:
    if data.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<") and (root := re.search(rb"<svg\b[^>]*>", data)):
        return _vector(data, root[0].decode("latin-1"), name)
    from PIL import Image as pillow

    try:
        return _raster(data, name)
    except InputError:
        raise
    except (OSError, SyntaxError, ValueError, pillow.DecompressionBombError) as error:
        raise InputError(f"l'immagine è danneggiata o di un formato non riconosciuto. {_REMEDY}", name) from error


def length_in_points(text: str, whole: float = 0.0) -> float:
    """A length such as "8cm", or "50%" of `whole`; 0 if it is neither."""
    match = re.fullmatch(r"\s*(\d*[.,]?\d+)\s*(\w*|%)\s*", text)
    return float(match[1].replace(",", ".")) * {**_POINTS, "%": whole / 100}.get(match[2], 0.0) if match else 0.0


def _vector(data: bytes, root: str, name: str) -> Image:
    try:
        expat.ParserCreate().Parse(data, True)
    except (expat.ExpatError, ValueError, LookupError) as error:
        raise InputError(f"l'immagine SVG è danneggiata. {_REMEDY}", name) from error
    if re.search(rb"""<(?:\w+:)?(?:image|feImage)\b[^>]*href\s*=\s*["'](?!data:|#)""", data):
        raise InputError("l'immagine SVG rimanda ad altri file. Incorporarli, o salvarla in formato PNG.", name)
    sides = [re.search(rf"""\s{side}\s*=\s*["']([^"']*)""", root) for side in ("width", "height")]
    size = [length for side in sides if side and (length := length_in_points(side[1]))]
    if len(size) < 2 and (box := re.search(r"""viewBox\s*=\s*["']([^"']*)""", root)):
        size = [float(number) * _POINTS["px"] for number in re.findall(r"\d*\.?\d+(?:e[-+]?\d+)?", box[1])[2:]]
    if len(size) != 2 or min(size) <= 0:
        raise InputError("l'immagine SVG non dichiara le sue dimensioni. Salvarla in formato PNG.", name)
    return Image(data, SVG, *size)


def _raster(data: bytes, name: str) -> Image:
    from PIL import ExifTags, ImageOps
    from PIL import Image as pillow

    opened = pillow.open(io.BytesIO(data), formats=("PNG", "JPEG", "GIF", "BMP", "TIFF", "WEBP"))
    if opened.width * opened.height > _PIXEL_LIMIT:
        raise InputError(f"l'immagine supera {_PIXEL_LIMIT // 10**6} milioni di pixel. Ridurla.", name)
    opened.load()
    kind = "JPEG" if opened.format in ("JPEG", "MPO") else "PNG"
    upright = opened.getexif().get(ExifTags.Base.Orientation, 1) == 1
    plain = opened.mode in ("RGB", "RGBA", "L", "LA", "P")  # PDF/A takes no CMYK without a profile
    picture = opened if upright else ImageOps.exif_transpose(opened)
    scale = 72 / max(float(opened.info.get("dpi", (96,))[0]), 96)
    width, height = picture.width * scale, picture.height * scale
    if opened.format != kind or not upright or not plain or max(picture.size) > _LONGEST_SIDE:
        picture = picture.convert("RGBA" if picture.has_transparency_data else "RGB")
        picture.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
        stream = io.BytesIO()
        picture.save(stream, kind, quality=90, icc_profile=None)
        data = stream.getvalue()
    return Image(data, JPEG if kind == "JPEG" else PNG, width, height)
