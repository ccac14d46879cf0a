# A pot whose wall comes from a CAD drawing, with the plate in one of its ends.
#   potherm heat-loss examples/kidney-pot.yaml
#   potherm pot examples/kidney-pot.yaml
version: 1
title: A kidney-shaped pot

plate: {diameter: 75 cm, thickness: 35 mm, gap: 3 mm, inlet_radius: 10 mm, material: aluminium}

feed: {flow: 0.022 kg/s, temperature: 350 K}

pot:
  outline: kidney-pot.dxf   # 3.3 × 1.9 m; x and y start at the middle of that box
  depth: 0.8 m
  seat: {width: 25 cm, height: 30 cm}
  feed_through: plate
  plate_position: [-80 cm, -10 cm]
  outlet: {position: [1.6 m, -40 cm]}   # at the nearest point of the wall
  probes:
    - {name: above the plate, position: [-80 cm, -10 cm, 15 cm]}
    - {name: far end, position: [90 cm, -20 cm, 5 cm]}

weather: {air_temperature: 0 °C}
