# The main example of Wang and Zhang (arXiv:1808.02995, section 8): two triangles of
# 5 Gm, cross-correlated in frequency segments for a year.
signal:
  model: relic
  transfer: published        # fitted to the paper's SNR; 'standard' is 7.3 times fainter
prior: ../priors/relic.prior
injection: {r: 0.1, beta: -2.016, alpha_t: 0.016}
data:
  estimator: segmented
  source: simulated          # or noise-free, or a file that 'simulate' wrote
  detector:
    name: lisa-5gm
    pair: two-triangles
    overlap: published       # the paper's fit; 'computed' is the default
  duration: 1 yr
  periods: 100
  band: [1e-4, 1]
  segment_width: 9.4e-5      # about 30 Fourier modes in each period
seed: 1
