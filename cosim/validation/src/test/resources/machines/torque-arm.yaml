format: 1
name: Arm with a measured torque
units: {length: m, angle: rad}
parameters:
  a: {value: 0.2, tolerance: 0.0005}
  gain: {value: 1, tolerance: 0.005}
  drag: 0.01
ground: {O: [0, 0]}
links:
  arm: {points: {O: [0, 0], G: [a, 0]}, mass: 0.5, com: [a, 0], inertia: 0.002}
coordinates: {theta: {angle: arm}}
inputs: [theta]
start: {at: {theta: -1.5}}
forces:
  - {type: effort, coordinate: theta, channel: torque, gain: gain}
  - {type: friction, coordinate: theta, viscous: drag}
sensors:
  theta: {resolution: 0.0004}
  torque: {unit: N m, resolution: 0.001, noise: 0.001}
