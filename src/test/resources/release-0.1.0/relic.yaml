signal: {model: relic, transfer: published}
prior: relic.prior
injection: {r: 0.1, beta: -2.016, alpha_t: 0.016}
data:
  estimator: segmented
  source: noise-free
  detector: {name: lisa-5gm, pair: two-triangles, overlap: published}
  duration: 1 yr
  periods: 100
  band: [1e-3, 1e-2]
  segment_width: 1e-4
sampler:
  ess: 200
  moves: {stretch: 1, differential-evolution: 1, local: 1, independence: 4}
seed: 1
