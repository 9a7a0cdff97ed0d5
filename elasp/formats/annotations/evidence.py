"""Evidence codes, which GAF and HPOA give as letters and GPAD as ids of the Evidence and Conclusion Ontology."""

from __future__ import annotations

_ECO_NUMBERS = {
    **{"EXP": (269,), "IDA": (314,), "IPI": (353,), "IMP": (315,), "IGI": (316,), "IEP": (270,)},
    **{"HTP": (6056,), "HDA": (7005,), "HMP": (7001,), "HGI": (7003,), "HEP": (7007,)},
    **{"IBA": (318,), "IBD": (319,), "IKR": (320,), "IRD": (321,)},
    **{"ISS": (250,), "ISO": (266,), "ISA": (247,), "ISM": (255,), "IGC": (317,), "RCA": (245,)},
    **{"TAS": (304,), "NAS": (303,), "IC": (305,), "ND": (307,)},
    # The general ids, and those of the pipelines that GO counts as electronic.
    "IEA": (501, 7669, 203, 256, 265, 322, 323, 363, 364, 366, 7322),
}
_CODES = {f"ECO:{number:07}": code for code, numbers in _ECO_NUMBERS.items() for number in numbers}


def spellings(evidence: str) -> tuple[str, str]:
    """A row's evidence as it stands, and as a code."""
    evidence = evidence.upper()
    return evidence, _CODES.get(evidence, evidence)
