# Stored with potherm's first release, beside the results that it gave. Never edit either.
version: 1
title: A small study in format 1

plate: {diameter: 75 cm, thickness: 45 mm, gap: 3 mm, material: aluminium, resolution: 0.5}
feed: {flow: 0.02 kg/s, temperature: 75 °C}
bath: {temperature: 310 K, convection: {coefficient: 1000, exponent: 0.25}}
limits: {surface: 50 °C, outflow: 50 °C, pressure_drop: 1.1 bar}
sweep: {diameter: [40 cm, 75 cm]}
optimize: {minimize: mass, diameter: [30 cm, 100 cm], grid_study: false, sensitivity: false}

pot: {diameter: 2 m, depth: 0.7 m, cfd: true, feed_through: side, resolution: 0.3}
weather: {air_temperature: 0 °C, wind: 8 m/s, humidity: 60 %}
supply:
  temperature: 75 °C
  prices: {currency: ISK, hot_water_per_m3: 70}
simulation: {feed: plate, flow: 0.03 l/s, duration: 2 days}
savings:
  mixing: {hot_water: 2.73 m³/day, cold_water: 1.82 m³/day}
  plate: {hot_water: 1.7 m³/day, price: 15000}
exchanger:
  type: shell_and_tube
  hot: {flow: 1.65 kg/s, inlet: 97 °C}
  cold: {flow: 2.8 kg/s, inlet: 5 °C, outlet: 32 °C}
