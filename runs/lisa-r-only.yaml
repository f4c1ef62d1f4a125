# A forecast for r alone, with beta and alpha_t known. Here the Fisher matrix holds.
signal: {model: relic, transfer: published}
prior: ../priors/r-only.prior
injection: {r: 0.1, beta: -2.016, alpha_t: 0.016}
data:
  estimator: segmented
  source: noise-free         # the expected data, with no draw of the noise
  detector: {name: lisa-5gm, pair: two-triangles, overlap: published}
  duration: 1 yr
  periods: 100
  band: [1e-4, 1]
  segment_width: 9.4e-5
seed: 1
