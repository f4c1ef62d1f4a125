format: 1
signal:
  - {model: relic, transfer: standard, pivot: 0.05, scalar_amplitude: 2.1e-9, tilt: n_t,
     band_frequency: 3 mHz, cutoff_frequency: 0.1 GHz, lowest_frequency: 1 nHz}
  - {model: relic, transfer: 1e-6, tilt: consistency, suffix: b}
  - {model: relic, tilt: beta, suffix: c}
  - {model: power-law, reference_frequency: 0.025 kHz}
  - {model: galactic, cleaning_time: 1461 d}
  - {model: broken-power-law}
  - {model: log-normal}
  - {model: tabulated, file: omega.txt, quantity: omega}
  - {model: tabulated, file: omega.txt, quantity: h2-omega, suffix: b}
prior:
  r: PowerLaw(alpha=1, minimum=0, maximum=1)
  n_t: Gaussian(mu=0, sigma=0.1)
  alpha_t: DeltaFunction(peak=0)
  omega_ref: bilby.core.prior.LogUniform(1e-13, 1e-9)
  alpha: Normal(2/3, np.float64(0.1))
  amplitude: TruncatedGaussian(mu=1, sigma=1, minimum=0, maximum=np.pi)
  noise_pos: TruncatedNormal(1, 0.1, 0.5, 1.5)
  noise_acc_b: Uniform(minimum=0.5, maximum=1.5)
  delta_neff: Constraint(minimum=0, maximum=0.3)
  omega_band: Constraint(0, 1)
  slope_band: Constraint(-1, 1)
injection:
  {r: 0.1, n_t: 0, r_b: 0.1, alpha_t_b: 0, r_c: 0.1, beta_c: -2, alpha_t_c: 0, omega_ref: 1e-10,
   alpha: 0.6, galactic_amplitude: 1, omega_break: 1e-12, break_frequency: 2e-3, alpha_low: 3,
   alpha_high: -1, smoothness: 1, omega_peak: 1e-12, peak_frequency: 2e-3, peak_width: 1,
   amplitude: 1, amplitude_b: 1}
data:
  - {estimator: segmented, source: simulated, draw: exact, periods: 10, duration: 8766 h,
     detector: {name: lisa, arm_length: 2.5 Gm, pair: one-triangle, overlap: computed},
     band: [1000 uHz, 2 mHz], segment_width: 1e-4}
  - {estimator: segmented, source: noise-free, draw: gaussian, periods: 10, duration: 1e5 min,
     detector: {name: ground, sites: [H1, L1], asd: [asd.txt, asd.txt]},
     band: [20 Hz, 3e-5 MHz], segment_width: 1}
  - {estimator: integrated, source: noise-free, filter: fixed, periods: 10, duration: 3e7 s,
     detector: {name: taiji, noise_suffix: b}, band: [1e-3, 2e-3]}
  - {estimator: integrated, source: noise-free, filter: tracking, periods: 10, duration: 1 yr,
     detector: tianqin, band: [1e-3, 2e-3]}
  - {estimator: integrated, source: noise-free, filter: {r: 0.2}, periods: 10, duration: 1 yr,
     detector: {name: custom, arm_length: 1e6 km, asd: asd.txt}, band: [1e-3, 2e-3]}
  - &single
    {estimator: single, source: noise-free, channels: [A, E, T], duration: 1 yr,
     detector: {name: custom, arm_length: 1e9 m, position_noise: 1e-11, acceleration_noise: 3e-15},
     band: [1e-3, 2e-3], segment_width: 1e-4}
  - {<<: *single, channels: sagnac}
  - {<<: *single, channels: symmetrized-sagnac}
  - {<<: *single, channels: michelson, detector: {name: custom, arm_length: 1e9, sensitivity: asd.txt}}
  - {estimator: cross-spectrum, source: noise-free, duration: 1 yr, band: [20, 30], segment_width: 1,
     detector: {name: ground, sites: [V1, K1], asd: [asd.txt, asd.txt]}}
  - {estimator: cross-spectrum, source: simulated, template: cross.csv}
  - {estimator: cross-spectrum, source: cross.csv, hubble: 67.9, calibration_error: 0.1, band: [20, 21]}
  - {estimator: cross-spectrum, source: pygwb.npz, hubble: 67.9, alpha: 0, reference_frequency: 25,
     frequencies: [20, 23, 1]}
sampler: {ess: 100, walkers: 32, ensembles: 4, population: 256, max_steps: 1000, moves: [stretch, local]}
likelihood: direct
fisher: {start: {r: 0.1}}
hubble: 70
seed: 1
