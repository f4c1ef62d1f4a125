# What would four years of LISA say of a blue relic background, under the Galaxy?
#   relicmc fisher relic.yaml          the forecast
#   relicmc snr relic.yaml --solve r   the faintest signal that is detected
#   relicmc run relic.yaml             the posterior, and whether the forecast holds
signal:
  - model: relic             # or power-law, broken-power-law, log-normal, tabulated
    pivot: 0.05              # 1/Mpc, where the CMB's limit on r is quoted
    scalar_amplitude: 2.1e-9
  - model: galactic          # a foreground: it counts as noise in every detection
    cleaning_time: 4 yr
prior: relic.prior           # a file, or a map with the same entries
injection: {r: 0.03, n_t: 0.3, alpha_t: 0, galactic_amplitude: 1}
data:
  estimator: single          # or segmented, integrated, cross-spectrum, for a pair
  source: noise-free         # the expected data; or simulated, or a file
  detector:
    name: lisa               # or taiji, tianqin, lisa-5gm, custom, ground
  channels: [A, E, T]
  duration: 4 yr             # s, min, h, d or yr
  band: [0.1 mHz, 0.1 Hz]
  segment_width: 0.1 mHz
sampler:
  ess: 10000                 # the effective sample size to reach
seed: 1                      # without one, a seed is drawn and recorded
