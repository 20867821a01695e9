format: 1
name: Pendulum on a cart that follows its measurement
units: {length: mm, angle: deg}
parameters:
  a: {value: 200, tolerance: 0.2}
ground: {O: [0, 0]}
links:
  cart: {points: {C: [0, 0]}, mass: 2}
  arm: {points: {C: [0, 0], G: [a, 0]}, mass: 0.2, com: [a, 0], inertia: 1.0e-4}
slides:
  rail: {link: cart, point: C, through: [0, 0], angle: 0}
coordinates: {x: {x: C, link: cart}, theta: {angle: arm}}
inputs: [x, theta]
drives: {x: measured}
start: {at: {x: 0, theta: -80}}
forces:
  - {type: friction, coordinate: theta, viscous: 0.004}
sensors: {x: {resolution: 0.02}, theta: {resolution: 0.036}}
