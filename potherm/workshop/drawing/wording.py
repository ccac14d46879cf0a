"""Warnings and notes for a reader who has the drawing, and neither the study nor potherm.

The terminal, the report and the JSON keep the keys, since their reader can change them.
"""

import re

from potherm.study.model import Study

_KEY = re.compile(rf"\b(?:{'|'.join(Study.model_fields)})(?:\.[a-z][a-z_]*)+")
_SENTENCE_END = re.compile(r"(?<=\.) (?=[A-Z'])")
_ADVICE = re.compile(r"(?:State|Compare|Raise|Lower|Give)\b|'potherm ")
_KEY_AS_ADVICE = re.compile(rf"; state that as {_KEY.pattern}")
_PHRASES = {
    r", since as_built\.rolls is false": "",
    r"since limits\.contact_time is not stated": "since no time was asked for",
    r"since the study states none": "since none was given",
    r"(?<=no )as_built\.gap_skew": "skew of the gap",
    r"(?<=no )as_built\.tilt": "tilt",
    r"\bdesign\.lift_limit": "the lifting limit",
    r"\bsupply\.ph\b": "the water's pH",
    r"\bplate\.underside_loss": "cooling from below",
    r"\bbath\.convection\.table": "the table of the bath's cooling",
    r"\bplate\.guard\.clearance": "the guard's clearance",
    r"\bmax_temperature": "service temperature",
    r"\ban axisymmetric model": "the calculation",
    r"\b(?:CFD|frozen-flow model)\b": "calculation",
    r"\b(?:OpenFOAM|\w+Foam)\b": "the calculation",
    r"\bgrid error": "numerical error",
    r"\bThe mesh\b": "The calculation",
    r"\bkept by the search": "assessed",
}


def for_the_workshop(text: str) -> str:
    """Replace keys and model names by plain words, and drop advice on how to change the study.

    >>> for_the_workshop("The CFD has no ribs. State limits.contact_time to have it assessed.")
    'The calculation has no ribs.'
    >>> for_the_workshop("Glass has no heat_capacity, and plate.inlet_radius is small.")
    'Glass has no heat capacity, and the inlet radius is small.'
    """
    first, *others = _SENTENCE_END.split(_KEY_AS_ADVICE.sub("", text))
    text = " ".join([first, *(each for each in others if not _is_advice(each))])
    for pattern, words in _PHRASES.items():
        text = re.sub(pattern, words, text)
    text = _KEY.sub(lambda key: f"the {key[0].partition('.')[2].replace('.', ' ')}", text)
    return re.sub(r"(?<=\w)_(?=\w)", " ", text)


def _is_advice(sentence: str) -> bool:
    about_the_study = _KEY.search(sentence) or sentence.startswith(("State it ", "'potherm "))
    return bool(_ADVICE.match(sentence) and about_the_study)
