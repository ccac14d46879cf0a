# The thesis's hot pot through one cycle of its thermostat, from 40 °C down to 37 °C and up again.
#   potherm pot examples/hot-pot-thermostat.yaml
version: 1
title: The hot pot with its thermostat

plate:   # the default study's answer
  {diameter: 93.1 cm, thickness: 1 mm, gap: 1.5 mm, material: stainless_316l, guard: true, throttle: 100 Pa}
bath: {convection: textbook}
feed: {flow: 0.03 kg/s, temperature: 350 K}

pot:
  feed_through: plate
  thermostat: true
  temperature: 40 °C
  dead_band: 3 K
  duration: 150 min
  lid_off: [[30 min, 50 min]]   # someone takes a bath
  write_interval: 2 min
  resolution: coarse
  ranks: 2
  # The sizes and layers are the defaults, which hot-pot.yaml spells out.
  wall: {area: 4.54 m², inside_resistance: 0.12}
  floor: {area: 3.2 m², inside_resistance: 0.15}
  lid: {area: 3.22 m²}
  probes:   # x and y from the centre, z from the floor
    - {name: feet, position: [60 cm, 0, 5 cm]}
    - {name: seat, position: [0, 90 cm, 25 cm]}
    - {name: shoulders, position: [0, 80 cm, 65 cm]}

weather: {air_temperature: 0 °C}
