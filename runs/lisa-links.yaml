# LISA with unequal arms and a level for each link's noises, under a Galaxy that rises and falls over the year.
signal:
  - {model: power-law, reference_frequency: 3 mHz}
  - {model: galactic, cleaning_time: 1 yr, sky: milky-way}
prior:
  omega_ref: LogUniform(1e-13, 1e-10)
  galactic_amplitude: Uniform(0.5, 2)
  noise_pos_12: Uniform(0.5, 2)
  noise_acc: Uniform(0.5, 2)
injection: {omega_ref: 5e-12, alpha: 0, galactic_amplitude: 1, noise_pos_12: 1.2}
data:
  estimator: covariance
  source: simulated
  detector: {name: lisa, arm_lengths: [2.47 Gm, 2.5 Gm, 2.53 Gm], noise_by_link: true}
  duration: 1 yr
  periods: 12
  band: [0.4 mHz, 10 mHz]
  segment_width: 0.1 mHz
seed: 1
