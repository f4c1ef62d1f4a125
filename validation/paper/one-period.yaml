# Table 4: the segmented estimator over one of the year's hundred periods.
signal: {model: relic, transfer: published}
prior:
  r: LogUniform(1e-3, 1)
  beta: Uniform(-2.2, -1.8)
  alpha_t: Uniform(-0.02, 0.04)
injection: {r: 0.1, beta: -2.016, alpha_t: 0.016}
data:
  estimator: segmented
  source: noise-free
  detector: {name: lisa-5gm, pair: two-triangles, overlap: published}
  duration: 0.01 yr
  periods: 1
  band: [1e-4, 1]
  segment_width: 9.4e-5
seed: 1
