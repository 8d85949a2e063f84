"""The names of passbands. Capitals count: I is Cousins' band, and i is Sloan's."""

import re
from collections.abc import Iterable

import numpy as np

from twocol.observations.table import Column

VELOCITY = "RV"

STANDARD = "(?i:johnson|cousins|bessell?|kron|ogle|ctio|jc)"  # systems in which V is plain V
# A pattern for a label without its marks, and the name that it stands for. The first to fit holds.
SPELLINGS = {
    r"(?i:(rv|vr|vrad|v?helio|velocity|radialvelocity)(kms)?)": VELOCITY,
    r"([RI])(?i:j|johnson)": r"\1j",
    r"(?i:johnson)([RI])": r"\1j",
    r"([RI])[cC]": r"\1",
    r"([UBV])[jJ]": r"\1",
    rf"{STANDARD}+([UBVRI])": r"\1",
    rf"([UBVRI]){STANDARD}+": r"\1",
    r"(?i:vis|visual)": "Vis",
    r"(?:z|(?i:ztf))([gri])": r"ZTF_\1",
    r"([gri])(?i:ztf)": r"ZTF_\1",
    r"(?i:sdss|sloan)([ugriz])": r"SDSS_\1",
    r"([ugriz])(?:'|p|(?i:sdss|sloan))": r"SDSS_\1",
    **{f"S{letter.upper()}": f"SDSS_{letter}" for letter in "ugriz"},  # the AAVSO's
    r"(?i:gaia)?G?(BP|RP)(?:E?DR3)?": r"\1",
    r"(?i:gaia)G(?:E?DR3)?": "G",
    r"(?i:tycho)([BV])": r"\1T",
    r"Ks": "Ks",
}
OTHERS = re.compile(r"[UBVRIJHKYZGuvgrizy]|Hp|[BV]T|T[BGR]|C[VR]|W[12]|TESS|Kepler|[A-Za-z]_\w+")


def canonical(label: str) -> str:
    """One name for all spellings of a band. An unknown label stays as it is."""
    bare = re.sub(r"[\s_./-]|(?i:band|filter)", "", label)
    for pattern, name in SPELLINGS.items():
        if found := re.fullmatch(pattern, bare):
            return found.expand(name)
    return bare if len(bare) == 1 else label.strip()


def is_band(label: str) -> bool:
    name = canonical(label)
    known = re.fullmatch(r"[RI]j|Vis|[BR]P|Ks|(ZTF|SDSS|2MASS)_\w+", name) or OTHERS.fullmatch(name)
    return bool(known) and not re.fullmatch(r"[a-z]_\w+|\w_[a-z]\w*", name)


def leaves_out_system(short: str, full: str) -> bool:
    """As g does for ZTF_g. UBVRI without a system are those of Johnson and Cousins."""
    parts = full.split("_")
    return short not in tuple("UBVRI") and len(parts) == 2 and short in parts


def matching(wanted: str, names: Iterable[str]) -> str | None:
    """The one name that means the wanted band."""
    bands = {name: canonical(name) for name in names}
    if wanted in bands:
        return wanted
    wanted = canonical(wanted)
    if "y" not in bands.values():  # else v is Stromgren's
        bands = {name: "V" if band == "v" else band for name, band in bands.items()}
        wanted = "V" if wanted == "v" else wanted
    same = [name for name, band in bands.items() if band == wanted]
    alike = [
        name
        for name, band in bands.items()
        if leaves_out_system(wanted, band) or leaves_out_system(band, wanted)
    ]
    return same[0] if same else alike[0] if len(alike) == 1 else None


def holds_bands(column: Column) -> bool:
    if not column.is_text:
        return False
    labels, counts = np.unique(column.texts[column.texts != ""], return_counts=True)
    return bool(np.average([is_band(label) for label in labels.tolist()], weights=counts) > 0.8)


def light_in(band: str, results: Iterable[str]) -> str | None:
    """Among the names of a model's results, that of its light curve in this band."""
    prefix = "sample_magnitude_"
    found = matching(band, [name[len(prefix) :] for name in results if name.startswith(prefix)])
    return found and prefix + found
