"""Coding regions from the features of GenBank, EMBL and SnapGene records, as Biopython has them."""

import re
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from alncli.model.features import CodingRegion, Features, Span, gene_name
from alncli.model.text import visible

# The qualifiers that may name a coding region, the best first.
_NAMING = ("gene", "label", "standard_name", "name", "locus_tag", "product", "protein_id")


class Cds(NamedTuple):
    # Biopython's, or None if it could not be read.
    location: Any
    qualifiers: Mapping[str, str]


def features_of_record(record: Any) -> Features:
    """Of a `SeqRecord`."""
    listed = (
        Cds(feature.location, {key: _first(value) for key, value in feature.qualifiers.items()})
        for feature in record.features
        if feature.type == "CDS"
    )
    return features_of(listed, len(record))


def features_of(listed: Iterable[Cds], length: int) -> Features:
    regions = []
    faults = []
    for number, cds in enumerate(listed, 1):
        if "pseudo" in cds.qualifiers or "pseudogene" in cds.qualifiers:
            continue
        names = (gene_name(cds.qualifiers.get(key, "")) for key in _NAMING)
        name = next(filter(None, names), f"CDS{number}")
        try:
            regions.append(_region(name, cds, length))
        except ValueError as error:
            faults.append(f"the coding region {visible(name)} was left out: {error}")
    return Features(tuple(regions), tuple(faults))


def _first(value: object) -> str:
    if isinstance(value, list | tuple):
        return str(value[0]) if value else ""
    return str(value)


def _region(name: str, cds: Cds, length: int) -> CodingRegion:
    from Bio.SeqFeature import AfterPosition, BeforePosition, UnknownPosition

    parts = [] if cds.location is None else cds.location.parts
    if not parts or any(isinstance(end, UnknownPosition) for part in parts for end in (part.start, part.end)):
        raise ValueError("its location cannot be read")
    if any(part.ref for part in parts):
        raise ValueError("a part of it lies in another record")
    spans = [Span(int(part.start), int(part.end), part.strand == -1) for part in parts]
    if any(span.start < 0 or span.end > length for span in spans):
        raise ValueError("it lies beyond the end of the sequence")
    codon_start = cds.qualifiers.get("codon_start", "1").strip()
    code = cds.qualifiers.get("transl_table", "").strip()
    if codon_start not in ("1", "2", "3") or not re.fullmatch("[0-9]{0,3}", code):
        raise ValueError("its codon_start or transl_table cannot be read")
    if spans[0].is_reverse:
        lacks_start = isinstance(parts[0].end, AfterPosition)
    else:
        lacks_start = isinstance(parts[0].start, BeforePosition)
    return CodingRegion(
        name,
        tuple(spans),
        int(codon_start) - 1,
        int(code) if code else None,
        # SnapGene puts commas between a protein's segments.
        re.sub(r"[^A-Z*]", "", cds.qualifiers.get("translation", "").upper()).removesuffix("*"),
        lacks_start,
    )
