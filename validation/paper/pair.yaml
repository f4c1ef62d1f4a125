# The pair in space, for a year: the SNR of Tables 1 to 4.
signal: {model: relic, transfer: published}
injection: {r: 0.1, beta: -2.016, alpha_t: 0.016}
data:
  estimator: integrated
  source: noise-free
  detector: {name: lisa-5gm, pair: two-triangles, overlap: published}
  duration: 1 yr
  periods: 3000
  band: [1e-4, 1]
seed: 1
