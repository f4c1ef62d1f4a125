# Section 8.3: r recovered from simulated segmented data.
signal: {model: relic, transfer: published}
prior:
  r: Uniform(0.001, 1)
injection: {r: 0.1, beta: -2.016, alpha_t: 0.016}
data:
  estimator: segmented
  source: simulated
  detector: {name: lisa-5gm, pair: two-triangles, overlap: published}
  duration: 1 yr
  periods: 100
  band: [1e-4, 1]
  segment_width: 9.4e-5
fisher:
  start: {r: 0.05}
seed: 1
