# The lightest bossed disc that keeps the thesis's three steady limits, level and uncovered.
# A thick middle spreads the jet's heat, and a thin sheet around it cools the water.
# It is for comparison with thesis-disc.yaml only: nothing here checks a foot, tilt or weight.
version: 1
title: The lightest bossed disc

plate:
  diameter: 63 cm
  gap: 3 mm
  inlet_radius: 10 mm
  material: aluminium
  profile:              # straight from row to row, and level after the last
    - {radius: 0 cm, thickness: 35 mm}
    - {radius: 4 cm}
    - {radius: 15 cm, thickness: 2 mm}

feed:
  flow: 0.03 kg/s
  temperature: 350 K

bath:
  temperature: 310 K
  convection: {coefficient: 1000, exponent: 0.25}

limits:
  surface: 50 °C
  outflow: 50 °C
  pressure_drop: 1.1 bar

# OpenFOAM judges every design, since no fast model describes a profile. Rows count from 1.
optimize:
  minimize: mass
  diameter: [30 cm, 100 cm]
  plate.profile.1.thickness: [5 mm, 80 mm]
  plate.profile.2.radius: [1 cm, 10 cm]
  plate.profile.3.radius: [5 cm, 25 cm]
  plate.profile.3.thickness: [1 mm, 10 mm]
