# Stored with release 0.3.0, beside the results that it gave. Never edit either.
version: 1
title: A small guarded study

plate:
  {diameter: 70 cm, thickness: 1.5 mm, gap: 1.5 mm, material: stainless_316l, guard: true, resolution: 0.5}
feed: {flow: 0.012 kg/s, temperature: 75 °C}
bath: {temperature: 38 °C, convection: textbook}
limits: {surface: 50 °C, outflow: 50 °C, contact_time: 10 min, seat_time: 10 min}
as_built: {tilt: 0.5 deg, gap_skew: 0.1 mm, rolls: false}
sweep: {bath.temperature: [36 °C, 38 °C]}
optimize:
  construction: guarded
  diameter: [40 cm, 100 cm]
  thickness: [1 mm, 2 mm]
  stock: {sheet: [1 mm, 1.5 mm, 2 mm]}
  grid_study: false
  sensitivity: false
bath_cfd: {resolution: 0.5, duration: 30 s}

pot:
  cfd: true
  outline: [[0, 0], [1.6 m, 0], [1.6 m, 0.9 m], [0.9 m, 0.9 m], [0.9 m, 1.4 m], [0, 1.4 m]]
  depth: 0.6 m
  feed_through: side
  resolution: 0.3
  thermostat: true
  dead_band: 0.1 K
  duration: 4 min
  lid_off: [[1 min, 2 min]]
  write_interval: 2 min
weather: {air_temperature: 0 °C}
