# A relic under the Galaxy and a free background of compact binaries, with free noise. Only the sum of
# the two power laws is measured, so the posterior is a plateau that ends in a thin, bent arm.
signal:
  - {model: relic}
  - {model: power-law, reference_frequency: 25 Hz, suffix: cbc, foreground: true}
  - {model: galactic, cleaning_time: 4 yr}
prior:
  r: LogUniform(1e-5, 1)
  n_t: Uniform(-1, 1)
  alpha_t: 0
  omega_ref_cbc: LogUniform(1e-10, 1e-8)
  alpha_cbc: Uniform(0, 1.5)
  galactic_amplitude: Uniform(0.5, 1.5)
  noise_pos: Uniform(0.8, 1.2)
  noise_acc: Uniform(0.8, 1.2)
injection: {r: 1e-3, n_t: 0.3, omega_ref_cbc: 8.9e-10, alpha_cbc: 2/3, galactic_amplitude: 1}
data: {estimator: single, source: noise-free, detector: {name: lisa}, channels: [A, E, T], duration: 4 yr, band: [1e-4, 0.1], segment_width: 5e-5}
seed: 1
