# A broad bump and a narrow one. They have the same priors and can trade places, so the posterior has
# two modes of exactly equal mass.
signal:
  - {model: log-normal, suffix: a}
  - {model: log-normal, suffix: b}
prior:
  omega_peak_a: LogUniform(1e-14, 1e-8)
  peak_frequency_a: LogUniform(1e-4, 0.1)
  peak_width_a: LogUniform(0.02, 2)
  omega_peak_b: LogUniform(1e-14, 1e-8)
  peak_frequency_b: LogUniform(1e-4, 0.1)
  peak_width_b: LogUniform(0.02, 2)
injection: {omega_peak_a: 8e-11, peak_frequency_a: 3.5 mHz, peak_width_a: 0.6, omega_peak_b: 3e-11, peak_frequency_b: 11 mHz, peak_width_b: 0.04}
data: {estimator: single, source: noise-free, detector: {name: lisa}, channels: [A], duration: 4 yr, band: [1 mHz, 20 mHz], segment_width: 0.1 mHz}
seed: 1
