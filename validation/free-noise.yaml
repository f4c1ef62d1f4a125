# A flat background in LISA's own power, with the shape of each noise free to about 10%.
signal: {model: power-law, reference_frequency: 3 mHz}
prior:
  omega_ref: Uniform(0, 5e-12)
  ln_*: Gaussian(0, 0.1)
injection: {omega_ref: 2e-12, alpha: 0}
data:
  estimator: single
  source: simulated
  detector:
    name: lisa
    position_factor: {knots: [0.5 mHz, 3 mHz, 20 mHz]}
    acceleration_factor: {knots: [0.5 mHz, 1.5 mHz, 4 mHz, 20 mHz]}
  channels: [A, E, T]
  duration: 4 yr
  band: [0.5 mHz, 20 mHz]
  segment_width: 0.25 mHz
sampler: {ess: 500}
seed: 1
