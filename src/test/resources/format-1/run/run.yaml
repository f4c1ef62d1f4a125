format: 1
signal:
  model: relic
  transfer: published
  pivot: 0.002
  scalar_amplitude: 2.464e-9
  tilt: beta
prior:
  r: LogUniform(0.001, 1)
injection:
  r: 0.1
  beta: -2.016
  alpha_t: 0.016
data:
  estimator: segmented
  source: simulated
  detector:
    name: lisa-5gm
    arm_length: 5000000000
    pair: two-triangles
    overlap: published
  duration: 31557600
  periods: 100
  band:
  - 0.002
  - 0.004
  segment_width: 1.0e-4
  draw: exact
sampler:
  ess: 200
  walkers: 4
  ensembles: 4
  population: 256
  max_steps: 20000
  moves:
    independence: 0.9
    local: 0.04
    differential-evolution: 0.04
    stretch: 0.02
likelihood: compressed
hubble: 67.8
seed: 1
