# Section 6.2: r recovered from simulated integrated data.
signal: {model: relic, transfer: published}
prior:
  r: Uniform(0.001, 1)
injection: {r: 0.1, beta: -2.016, alpha_t: 0.016}
data:
  estimator: integrated
  source: simulated
  detector: {name: lisa-5gm, pair: two-triangles, overlap: published}
  duration: 1 yr
  periods: 3000
  band: [1e-4, 1]
  filter: tracking
fisher:
  start: {r: 0.05}
seed: 1
