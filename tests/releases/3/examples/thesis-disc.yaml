# The thesis's flat disc, and the lightest such disc that keeps 50 °C when level and uncovered.
# It is for comparison only: it burns a foot in less than half a minute.
version: 1
title: The thesis's flat disc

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
  # textbook value, and less cooling means a hotter plate. `convection: textbook` is the cautious
  # choice until you have measured your own.
  convection: {coefficient: 1000, exponent: 0.25}

limits:
  surface: 50 °C        # peak of any wetted face
  outflow: 50 °C        # peak of the water leaving the rim
  pressure_drop: 1.1 bar

# Every combination is solved. Any plate or feed key may have a list.
sweep:
  diameter: [30 cm, 50 cm, 63 cm, 80 cm]
  thickness: [10 mm, 15 mm, 30 mm, 45 mm]

# Ranges to search. Add `gap` and `inlet_radius` to vary those too.
optimize:
  minimize: mass        # or cost, diameter
  diameter: [30 cm, 100 cm]
  thickness: [5 mm, 50 mm]
  # To be safe at the worst corner of what you do not know, state it:
  # ranges: {convection_coefficient: [700, 1000], gap_tolerance: 0.2 mm}
