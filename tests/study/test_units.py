import pytest
from hypothesis import given
from hypothesis import strategies as st

from potherm.study import units


@pytest.mark.parametrize(
    ("dimension", "text", "si"),
    [
        (units.LENGTH, "63 cm", 0.63),
        (units.LENGTH, "630mm", 0.63),
        (units.LENGTH, "0,63 m", 0.63),
        (units.LENGTH, "6.3E2\u00a0MM", 0.63),
        (units.LENGTH, "1 200 mm", 1.2),
        (units.LENGTH, "1.200,5 mm", 1.2005),
        (units.LENGTH, ".5 in", 0.0127),
        (units.TEMPERATURE, "50 °C", 323.15),
        (units.TEMPERATURE, "50ºC", 323.15),
        (units.TEMPERATURE, "50 ℃", 323.15),
        (units.TEMPERATURE, "−5 C", 268.15),
        (units.TEMPERATURE, "122 °F", 323.15),
        (units.MASS_FLOW, "1.8 L/min", 0.03),
        (units.PRESSURE, "1,1 bar", 110_000),
        (units.HEAT_TRANSFER, "1 kW/m^2/K", 1000),
        (units.HEAT_TRANSFER, "1000 W/(m² K)", 1000),
    ],
)
def test_spellings(dimension, text, si):
    assert dimension.parse(text) == si


@pytest.mark.parametrize(
    ("dimension", "text", "cause"),
    [
        (units.LENGTH, "1,000 mm", "ambiguous"),
        (units.LENGTH, "3 kg", "not a unit of length"),
        (units.LENGTH, "1e999", "not a finite number"),
        (units.LENGTH, "nan", "expected a number"),
        (units.LENGTH, "1.2.3", "not a number"),
        (units.LENGTH, True, "expected a number"),
        (units.TEMPERATURE, "50", "50 °C"),
        (units.POWER, "5 mW", "not a unit of power"),
        (units.NUMBER, "2 m", "plain number"),
    ],
)
def test_refusals_name_the_cause(dimension, text, cause):
    with pytest.raises(ValueError, match=cause):
        dimension.parse(text)


@given(st.integers(1, 30_000))
def test_every_spelling_of_a_length_is_the_same_float(tenths_of_mm):
    metres = f"{tenths_of_mm / 1e4:.4f}"
    spellings = [f"{tenths_of_mm / 10:.1f}mm", f"{tenths_of_mm / 100:.2f} cm".replace(".", ",")]
    assert {units.LENGTH.parse(text) for text in [metres, *spellings]} == {float(metres)}


@given(st.text("0123456789.,-+eE '_mcK°", max_size=12))
def test_any_text_is_a_number_or_a_value_error(text):
    try:
        value = units.LENGTH.parse(text)
    except ValueError:
        return
    assert units.LENGTH.parse(repr(value)) == value
