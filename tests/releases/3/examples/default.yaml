# A potherm study. Every section is optional, and docs/reference/study-file.md lists every key.
# A value may carry a unit; a bare number is SI, so write temperatures as 50 °C or 323.15 K.
version: 1
title: Double plate for a geothermal hot pot

# `potherm plate` solves this plate as it stands; `sweep` and `optimize` vary it.
plate:
  diameter: 63 cm
  thickness: 15 mm      # of the upper disc
  gap: 3 mm
  inlet_radius: 10 mm
  material: aluminium   # or copper, stainless_steel, polypropylene, {conductivity:, density:}

feed:
  flow: 0.03 kg/s
  temperature: 350 K

bath:
  temperature: 310 K
  # h = coefficient·ΔT^exponent, in W/(m²·K). This fit to one prototype is about three times the
  # textbook value, and less cooling means a hotter plate. So the search keeps to both; see below.
  convection: {coefficient: 1000, exponent: 0.25}

limits:
  surface: 50 °C        # peak of whatever can be touched
  outflow: 50 °C        # peak of the water leaving the rim
  pressure_drop: 1.1 bar
  contact_time: 10 min  # a foot anywhere on it, without a burn
  seat_time: 10 min     # the same for a seated person

# The thesis's water, which attacks aluminium, and its pot, which the plate must fit.
supply:
  temperature: 350 K
  ph: 9.5
  prices: {currency: EUR}
pot:
  diameter: 2 m
  depth: 0.7 m
  seat: {width: 0.2 m, height: 0.2 m}
  temperature: 40 °C
  cfd: false            # `potherm pot` solves it in 3D

# The plate on a real floor. The answer must also bear a heel, with or without buoyant rolls.
as_built:
  tilt: 1 deg
  gap_skew: 0.5 mm      # wider by this at one edge, narrower at the opposite one

# Plain discs, for comparison. Every combination is solved; any key may have a list or a range.
sweep:
  diameter: [30 cm, 50 cm, 63 cm, 80 cm]
  thickness: [10 mm, 15 mm, 30 mm, 45 mm]

# What the search may choose, in place of the values under `plate`. It adds a throttle if that helps.
optimize:
  minimize: mass        # or cost, diameter
  construction: [plain, lined, guarded]
  uncertainty: true     # keep the whole error budget in reserve
  diameter: [30 cm, 150 cm]
  thickness: [1 mm, 50 mm]
  gap: [1 mm, 3 mm]
  material:             # all prices here are made up; these are for a kilogram
    - {name: aluminium, price: 9}
    - {name: aluminium_6082, price: 9}
    - {name: stainless_316l, price: 8}
  liners: 3             # at most, in a lined plate
  liner_material: {name: polypropylene, price: 6}
  guard:                # of a guarded plate
    clearance: 60 mm
    thickness: 15 mm
    material: {name: polypropylene, price: 6}
  stock:
    sheet: [1 mm, 1.5 mm, 2 mm, 2.5 mm, 3 mm, 4 mm, 5 mm, 6 mm, 8 mm, 10 mm, 12 mm, 15 mm, 20 mm, 30 mm, 40 mm, 50 mm]
    film: [0.3 mm, 0.5 mm, 0.8 mm, 1 mm, 1.5 mm, 2 mm, 3 mm, 4 mm]
  rib_pitch: 70 mm      # metal thick enough for ribs this far apart; 50 mm is lighter, with twice the ribs
  # What you do not know. The answer is safe at the worst corner of it all.
  ranges:
    convection: textbook                 # beside the fit under `bath`
    bath_temperature: [310 K, 40 °C]
    gap_tolerance: 0.3 mm
    liner_conductivity: [0.16, 0.22]     # W/(m·K): the thesis's value, and that of EN 12524

lower_disc:
  thickness: 4 mm
  material: {name: polypropylene, price: 6}

making:
  prices: {cutting_per_m: 3, milling_per_m2: 150, per_fastener: 2, bought_parts: 250}
