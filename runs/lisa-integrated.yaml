# The integrated estimator (section 6 of the paper): one filtered number for each
# period of three hours. It measures one combination of the parameters.
signal: {model: relic, transfer: published}
prior: ../priors/r-only.prior
injection: {r: 0.1, beta: -2.016, alpha_t: 0.01}
data:
  estimator: integrated
  source: simulated
  detector: {name: lisa-5gm, pair: two-triangles, overlap: published}
  duration: 1 yr
  periods: 3000
  band: [1e-4, 1]
  filter: fixed              # at the injection; 'tracking' is the paper's likelihood
seed: 1
