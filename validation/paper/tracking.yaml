# Table 3: the integrated estimator, with a filter that follows the parameters.
signal: {model: relic, transfer: published}
prior:
  r: LogUniform(1e-3, 1)
  beta: Uniform(-2.2, -1.8)
  alpha_t: Uniform(-0.02, 0.04)
injection: {r: 0.1, beta: -2.016, alpha_t: 0.016}
data:
  estimator: integrated
  source: noise-free
  detector: {name: lisa-5gm, pair: two-triangles, overlap: published}
  duration: 1 yr
  periods: 3000
  band: [1e-4, 1]
  filter: tracking
seed: 1
