# From a site to a drawing: the lightest safe plate for a hot pot at Sand Point, Alaska.
#   potherm design examples/sand-point.yaml          add --skip-pot to leave out the 3D check
# The pot and the supply are the thesis's. The prices are made up.
version: 1
title: A hot pot at Sand Point, Alaska

pot:
  diameter: 2.0 m
  depth: 0.7 m
  seat: {width: 0.2 m, height: 0.2 m}
  temperature: 40 °C

weather:
  file: pvlib:703165TY.csv   # NREL's typical year: cool and windy

supply:
  temperature: 75 °C
  pressure: 1.1 bar
  hose: {bore: 6.3 mm, length: 10 m}
  prices: {currency: USD, hot_water_per_m3: 2.5, cold_water_per_m3: 1, electricity_per_kwh: 0.45}

simulation:
  use: [19:00-20:00]   # every evening, with the lid off
  dead_band: 1 K       # the valve opens at 39 °C and shuts at 40 °C
  tolerance: 2 K       # the water is in range down to 37 °C

design:
  share: 90 %          # of the hours of use
  flow_margin: 20 %
  hottest_supply: 80 °C
  lift_limit: 23 kg
  lower_disc: {thickness: 10 mm, material: {name: polypropylene, price: 6}}
  making_price: 600

limits:
  contact_time: 60 s   # a foot anywhere on the plate, without a burn

as_built: {tilt: 1 deg, gap_skew: 0.2 mm}

optimize:
  diameter: [50 cm, 150 cm]
  gap: [1 mm, 3 mm]
  liners: 3
  liner_material: {name: polypropylene, price: 6}   # for a kilogram
  material: {name: aluminium_6082, price: 9}
  stock:
    sheet: [3 mm, 4 mm, 5 mm, 6 mm, 8 mm]
    film: [0.3 mm, 0.5 mm, 0.8 mm, 1 mm, 1.5 mm, 2 mm, 3 mm, 4 mm]
  sensitivity: false
  ranges:
    convection: textbook               # until you have measured your own law
    gap_tolerance: 0.1 mm
    liner_conductivity: [0.16, 0.22]

savings:
  closed_loop: {price: 2500, pump: 60 W}
