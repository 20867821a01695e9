# Swings for about four seconds and then sticks.
format: 1
name: Pendulum with dry friction
units: {length: m, angle: rad}
parameters:
  a: {value: 0.15, tolerance: 0.0002}
  dry: {value: 0.012, tolerance: 0.0005}
ground: {O: [0, 0]}
links:
  arm: {points: {O: [0, 0], G: [a, 0]}, mass: 0.15, com: [a, 0], inertia: 1.0e-4}
coordinates: {theta: {angle: arm}}
inputs: [theta]
start: {at: {theta: -0.4}}
forces:
  - {type: friction, coordinate: theta, dry: dry, breakaway: 1.3 * dry}
sensors: {theta: {resolution: 2 * pi / 10000}}
