# A broken power law with every shape parameter free, under the Galaxy and with free noise.
# The posterior is a set of thin, curved ridges in eight dimensions.
signal:
  - {model: broken-power-law}
  - {model: galactic, cleaning_time: 4 yr}
prior:
  omega_break: LogUniform(1e-15, 1e-8)
  break_frequency: LogUniform(2e-5, 0.5)
  alpha_low: Uniform(0, 6)
  alpha_high: Uniform(-8, 0)
  smoothness: LogUniform(0.1, 5)
  galactic_amplitude: Uniform(0.5, 1.5)
  noise_pos: Uniform(0.8, 1.2)
  noise_acc: Uniform(0.8, 1.2)
injection: {omega_break: 6e-12, break_frequency: 3.5 mHz, alpha_low: 3, alpha_high: -4, smoothness: 1, galactic_amplitude: 1}
data:
  estimator: single
  source: noise-free
  detector: {name: lisa}
  channels: [A, E, T]
  duration: 4 yr
  band: [0.1 mHz, 0.1 Hz]
  segment_width: 0.05 mHz
seed: 1
