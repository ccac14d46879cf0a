# Case 6 of Raju and Hemamalini (2020): a garden pool with a solar collector, through April 2019.
#   potherm simulate examples/rotterdam-pool.yaml
version: 1
title: A solar-heated pool in Rotterdam

pot:
  length: 8 m                # the paper gives only the area, 40 m²
  width: 5 m
  depth: 1.5 m
  temperature: 18 °C
  lid:
    open: true
    convection: 20 W/(m²·K)
    evaporation: 10 l/day
    other_losses: none       # the paper leaves out radiation and the ground,
    absorptance: 0           # and the sun on the pool itself

weather: {file: rotterdam-2019-04.csv, start: 2019-04-01, end: 2019-04-30}

simulation:
  initial_temperature: 11.07 °C
  collector: {area: 10 m², efficiency: 20 %, valve: open}
  heater: {power: 4 kW, control: at_end}
  top_up: false

supply:
  prices: {currency: EUR, electricity_per_kwh: 0.25}
