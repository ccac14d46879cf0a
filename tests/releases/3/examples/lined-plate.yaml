# A thin sheet with plastic liners, in a warm bath with textbook convection:  potherm plate FILE
title: A lined plate

plate:
  diameter: 125 cm
  thickness: 4 mm          # of the upper disc, liners included
  gap: 1.2 mm
  material: aluminium_5754
  liners:                  # let flush into the underside; a thickness is the depth
    - {diameter: 112 cm, thickness: 0.5 mm, material: polypropylene}
    - {diameter: 88 cm, thickness: 1 mm, material: polypropylene}
    - {diameter: 56 cm, thickness: 2 mm, material: polypropylene}
  throttle: 200 Pa         # lost in holes at the rim

bath: {temperature: 40 °C, convection: textbook}
