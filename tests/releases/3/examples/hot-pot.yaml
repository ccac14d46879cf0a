# The hot pot of Jalilinasrabady's thesis (2008).
#   potherm heat-loss examples/hot-pot.yaml     also: simulate, savings, pot
version: 1
title: The thesis's hot pot

pot:
  diameter: 2.0 m
  depth: 0.7 m
  seat: {width: 0.2 m, height: 0.2 m}
  temperature: 40 °C
  # The inside resistances are the thesis's, which are those of room air. Leave them out of wall
  # and floor to have the water film that really wets them.
  wall:
    area: 4.54 m²
    inside_resistance: 0.12
    outside_resistance: 0.03
    layers:
      - {name: polypropylene, thickness: 10 mm, conductivity: 0.16}
  floor:
    area: 3.2 m²
    inside_resistance: 0.15
    outside_resistance: 0.09
    layers:
      - {name: polypropylene, thickness: 10 mm, conductivity: 0.16}
      - {name: concrete, thickness: 20 mm, conductivity: 1.4}
      - {name: sand, thickness: 70 mm, conductivity: 0.38}
  lid:
    open: false
    area: 3.22 m²
    inside_resistance: 0.10
    outside_resistance: 0.02
    layers:
      - {name: wood, thickness: 30 mm, conductivity: 0.15}
    open_area: 4 m²          # the thesis rounds the open surface up
    evaporation: rimsha_donchenko
    other_losses: allowance  # its 10 % for radiation, conduction and rain
  cfd: true
  feed_through: side

# What enters the 3D pot through its side inlet.
feed: {flow: 0.02 kg/s, temperature: 323 K}

weather:
  air_temperature: 0 °C
  open_air_temperature: -5 °C
  wind: 8 m/s
  humidity: 60 %
  file: pvlib:703165TY.csv   # NREL's typical year at Sand Point, Alaska: cool and windy

supply:
  temperature: 75 °C
  cold_temperature: 5 °C
  mixed_temperature: 50 °C
  pressure: 1.1 bar
  hose: {bore: 6.3 mm, thickness: 3.2 mm, length: 10 m}
  prices: {currency: ISK, hot_water_per_m3: 70}

simulation:
  feed: plate
  flow: 0.03 l/s
  dead_band: 3 K
  use: [19:00-20:00]
  refill: {every: 14 days}

savings:
  mixing: {hot_water: 2.73 m³/day, cold_water: 1.82 m³/day}
  plate: {hot_water: 1.7 m³/day, price: 15000}
