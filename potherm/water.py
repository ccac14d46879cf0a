"""Properties of liquid water at atmospheric pressure, from IAPWS-IF97."""

from dataclasses import dataclass
from functools import lru_cache

from potherm.constants import ATMOSPHERE, ZERO_CELSIUS

_LIQUID_RANGE = (ZERO_CELSIUS + 0.01, ZERO_CELSIUS + 99.9)


@dataclass(frozen=True)
class Water:
    """Liquid water at one temperature, in SI units."""

    temperature: float
    density: float
    heat_capacity: float
    conductivity: float
    viscosity: float
    expansion: float

    @property
    def kinematic_viscosity(self) -> float:
        """Momentum diffusivity, m²/s."""
        return self.viscosity / self.density

    @property
    def diffusivity(self) -> float:
        """Thermal diffusivity, m²/s."""
        return self.conductivity / (self.density * self.heat_capacity)

    @property
    def prandtl(self) -> float:
        """Prandtl number."""
        return self.kinematic_viscosity / self.diffusivity


@lru_cache(maxsize=1024)
def water_at(temperature: float) -> Water:
    """Return liquid water at ``temperature`` (K), held within its liquid range of 0 to 100 °C.

    >>> round(water_at(293.15).density, 1), round(water_at(293.15).prandtl, 1)
    (998.2, 7.0)
    """
    from iapws import IAPWS97  # half a second, which most commands need not pay

    temperature = min(max(temperature, _LIQUID_RANGE[0]), _LIQUID_RANGE[1])
    state = IAPWS97(T=temperature, P=ATMOSPHERE / 1e6)
    return Water(
        temperature=temperature,
        density=float(state.rho),
        heat_capacity=float(state.cp) * 1e3,
        conductivity=float(state.k),
        viscosity=float(state.mu),
        expansion=float(state.alfav),
    )
