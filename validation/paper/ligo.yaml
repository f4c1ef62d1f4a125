# The LIGO rows of Table 1. The noise comes from --set 'data.detector.asd=[FILE, FILE]'.
signal: {model: relic, transfer: published}
injection: {r: 0.1, beta: -2.016, alpha_t: 0.016}
data:
  estimator: integrated
  source: noise-free
  detector: {name: ground, sites: [H1, L1]}
  duration: 1 yr
  periods: 3000
  band: [10, 1000]
seed: 1
