# Run this with: relicmc run relic.yaml
signal:
  model: relic               # or power-law, galactic, broken-power-law, log-normal, tabulated
  transfer: standard         # or published, the amplitude fitted to the paper's SNR
prior: relic.prior           # a file, or a map with the same entries
injection: {r: 0.03, beta: -2.016, alpha_t: 0.02}
data:
  estimator: segmented       # or integrated, cross-spectrum, single
  source: simulated          # or noise-free, or a file
  detector:
    name: lisa               # or lisa-5gm, taiji, tianqin, custom, ground
    pair: two-triangles
  duration: 4 yr             # s, min, h, d or yr
  periods: 100
  band: [0.1 mHz, 0.1 Hz]
  segment_width: 0.05 mHz
sampler:
  ess: 10000                 # the effective sample size to reach
seed: 1                      # without one, a seed is drawn and recorded
