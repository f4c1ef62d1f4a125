# How well an ideal array of 50 pulsars measures the background of black-hole binaries in 20 years.
signal: {model: strain-power-law}
prior:
  log10_A: Uniform(-16, -13)
  gamma: Uniform(2, 7)
injection: {log10_A: -14.6, gamma: 13/3}
data:
  estimator: pulsar-array
  source: simulated
  pulsars: 50
  timing_noise: 100 ns           # the white scatter of one arrival time
  cadence: 14 d
  duration: 20 yr
  bins: 30                       # at 1/duration and its multiples
seed: 1
