# The thesis's hot pot, fed with geothermal water through its recommended plate.
#   potherm pot examples/hot-pot-plate.yaml
version: 1
title: The hot pot with its plate

plate: {diameter: 63 cm, thickness: 15 mm, gap: 3 mm, inlet_radius: 10 mm, material: aluminium}

# The flow of one of the thesis's runs. It about makes up the losses, so it never has to stop.
# For the plate's full flow:  --set feed.flow=0.03 --set pot.thermostat=true
feed: {flow: 0.008 kg/s, temperature: 350 K}

pot:
  feed_through: plate
  # The sizes and layers are the defaults, which hot-pot.yaml spells out.
  wall: {area: 4.54 m², inside_resistance: 0.12}
  floor: {area: 3.2 m², inside_resistance: 0.15}
  lid: {area: 3.22 m²}
  probes:   # x and y from the centre, z from the floor
    - {name: above the plate, position: [0, 0, 10 cm]}
    - {name: feet, position: [55 cm, 0, 5 cm]}
    - {name: seat, position: [0, 90 cm, 25 cm]}
    - {name: shoulders, position: [0, 80 cm, 65 cm]}

weather: {air_temperature: 0 °C}
