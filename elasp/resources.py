"""Where the encodings, the grammar and the samples are: inside an installed package, and beside it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
_ROOT = _PACKAGE if (_PACKAGE / "grammar").is_dir() else _PACKAGE.parent

ENCODINGS = _ROOT / "encodings"
GRAMMAR = _ROOT / "grammar" / "el.lark"
SNOMED_GRAMMAR = _ROOT / "grammar" / "snomed.lark"
SAMPLES = _ROOT / "samples"
