# A blue relic spectrum seen three ways: by a simulated pair in space, by the real
# LIGO-Virgo spectrum (see lvk-o3.yaml for the file), and by the CMB's limit on r.
signal:
  model: relic
  pivot: 0.05                # 1/Mpc, where the CMB's limit is quoted
  scalar_amplitude: 2.1e-9
  cutoff_frequency: 2 kHz    # the upper end of the integral for delta_neff
prior:
  r: TruncatedGaussian(0, 0.0184, 0, 1)    # half a Gaussian, with 95% below 0.036
  n_t: Uniform(-0.5, 1)
  alpha_t: Uniform(-0.03, 0.03)
  delta_neff: Constraint(0, 0.3)
injection: {r: 0.02, n_t: 0.15, alpha_t: 0.006}
data:
  - estimator: segmented
    source: simulated
    detector: {name: lisa, pair: two-triangles}
    duration: 4 yr
    periods: 100
    band: [0.1 mHz, 0.1 Hz]
    segment_width: 0.05 mHz
  - estimator: cross-spectrum
    source: data/C_O1_O2_O3.dat
    hubble: 67.9
    calibration_error: 0.148
seed: 1
