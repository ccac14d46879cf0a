# Stored with the first release that searches for a lined plate, beside its results. Never edit either.
version: 1
title: A small lined study

plate: {diameter: 80 cm, thickness: 6 mm, gap: 1.5 mm, material: aluminium_6082, resolution: 0.5}
feed: {flow: 0.015 kg/s, temperature: 75 °C}
bath: {temperature: 38 °C}
limits: {surface: 50 °C, outflow: 50 °C, contact_time: 30 s}
as_built: {tilt: 0.5 deg, gap_skew: 0.1 mm, rolls: false}
optimize:
  diameter: [40 cm, 120 cm]
  thickness: [4 mm, 8 mm]
  liners: 1
  stock: {sheet: [4 mm, 6 mm, 8 mm], film: [0.5 mm, 1 mm, 2 mm]}
  grid_study: false
  sensitivity: false
