# A flat background beneath two foregrounds: the Galaxy, and the compact binaries that
# ground detectors see merge (slope 2/3, 8.9e-10 at 25 Hz). The suffix keeps the
# parameters of the two power laws apart.
signal:
  - {model: power-law, reference_frequency: 3 mHz}
  - {model: power-law, reference_frequency: 25 Hz, suffix: cbc, foreground: true}
  - {model: galactic, cleaning_time: 4 yr}
prior:
  omega_ref: LogUniform(1e-14, 1e-10)
  alpha: 0
  omega_ref_cbc: LogUniform(1e-10, 1e-8)
  alpha_cbc: 2/3
  galactic_amplitude: Uniform(0.5, 1.5)
  noise_pos: Uniform(0.8, 1.2)
  noise_acc: Uniform(0.8, 1.2)
injection: {omega_ref: 1e-12, omega_ref_cbc: 8.9e-10, galactic_amplitude: 1}
data:
  estimator: single
  source: noise-free
  detector: {name: lisa}
  channels: [A, E, T]
  duration: 4 yr
  band: [0.1 mHz, 0.1 Hz]
  segment_width: 0.05 mHz
seed: 1
