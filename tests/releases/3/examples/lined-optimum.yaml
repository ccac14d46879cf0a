# The lightest lined plate for the thesis's feed, as built. It is also the benchmark of the workflow.
version: 1
title: A lined plate for a geothermal hot pot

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
  surface: 50 °C        # peak of any wetted face
  outflow: 50 °C        # peak of the water leaving the rim
  pressure_drop: 1.1 bar
  contact_time: 60 s    # a foot anywhere on the plate, without a burn

# The plate on a real floor. The answer must also bear a heel, with or without buoyant rolls.
as_built:
  tilt: 1 deg
  gap_skew: 0.2 mm      # wider by this at one edge, narrower at the opposite one

# Plain discs, for comparison. Every combination is solved; any plate or feed key may have a list.
sweep:
  diameter: [30 cm, 50 cm, 63 cm, 80 cm]
  thickness: [10 mm, 15 mm, 30 mm, 45 mm]

# What the search may choose, in place of the values under `plate`. It adds a throttle if that helps.
optimize:
  minimize: mass        # or cost, diameter
  diameter: [30 cm, 150 cm]
  thickness: [2 mm, 50 mm]
  gap: [1 mm, 3 mm]
  liners: 3             # at most; of polypropylene, unless `liner_material` says otherwise
  material: [aluminium_5754, aluminium_6082, stainless_316l]
  stock:
    sheet: [2 mm, 2.5 mm, 3 mm, 4 mm, 5 mm, 6 mm, 8 mm, 10 mm, 12 mm, 15 mm, 20 mm, 30 mm, 40 mm, 50 mm]
    film: [0.3 mm, 0.5 mm, 0.8 mm, 1 mm, 1.5 mm, 2 mm, 3 mm, 4 mm]
  rib_pitch: 70 mm      # metal thick enough for ribs this far apart; 50 mm is lighter, with twice the ribs
  # What you do not know. The answer is safe at the worst corner of it all.
  ranges:
    convection: textbook                 # beside the fit under `bath`
    bath_temperature: [310 K, 40 °C]
    gap_tolerance: 0.1 mm
    liner_conductivity: [0.16, 0.22]     # W/(m·K): the thesis's value, and that of EN 12524
