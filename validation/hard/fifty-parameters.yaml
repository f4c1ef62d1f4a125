# LISA link by link, with 50 parameters: 14 knots of the signal, 12 of each noise's shape, and 12 levels of the links.
# The data leave three combinations of them to the priors.
signal:
  model: spline
  knots: [5e-4, 7e-4, 9e-4, 1.2e-3, 1.6e-3, 2.2e-3, 2.9e-3, 3.9e-3, 5.2e-3, 7e-3, 9e-3, 0.012, 0.016, 0.02]
prior:
  log10_omega_*: Gaussian(-9.4, 0.1)
  ln_*: Gaussian(0, 0.03)
  noise_pos_*: Gaussian(1, 0.05)
  noise_acc_*: Gaussian(1, 0.05)
injection:
  {log10_omega_1: -9.5, log10_omega_2: -9.47, log10_omega_3: -9.44, log10_omega_4: -9.4, log10_omega_5: -9.35,
   log10_omega_6: -9.3, log10_omega_7: -9.28, log10_omega_8: -9.3, log10_omega_9: -9.34, log10_omega_10: -9.38,
   log10_omega_11: -9.4, log10_omega_12: -9.42, log10_omega_13: -9.44, log10_omega_14: -9.45}
data:
  estimator: covariance
  source: noise-free
  detector:
    name: lisa
    arm_lengths: [2.47 Gm, 2.5 Gm, 2.53 Gm]
    noise_by_link: true
    position_factor: {knots: [5e-4, 7e-4, 1e-3, 1.4e-3, 1.9e-3, 2.7e-3, 3.7e-3, 5.2e-3, 7.3e-3, 0.01, 0.014, 0.02]}
    acceleration_factor: {knots: [5e-4, 7e-4, 1e-3, 1.4e-3, 1.9e-3, 2.7e-3, 3.7e-3, 5.2e-3, 7.3e-3, 0.01, 0.014, 0.02]}
  duration: 4 yr
  band: [0.5 mHz, 20 mHz]
  segment_width: 0.1 mHz
seed: 1
