# The Big Bang Observer, looking for the relic background of slow-roll inflation.
signal: {model: relic, tilt: consistency, pivot: 0.05, scalar_amplitude: 2.1e-9}
prior:
  r: Uniform(0, 0.1)
injection: {r: 0.03, alpha_t: 0}
data:
  estimator: cross-spectrum
  source: simulated
  detector: {name: bbo}
  duration: 5 yr
  band: [0.01 Hz, 5 Hz]
  segment_width: 5 mHz
seed: 1
