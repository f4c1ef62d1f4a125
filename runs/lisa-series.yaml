# LISA's second-generation TDI in the time domain. 'simulate --series' draws a series from this file,
# and writes a run file that reads it. For your own series, name it as the source and drop the duration.
signal:
  - {model: power-law, reference_frequency: 3 mHz}
  - {model: galactic, cleaning_time: 1 yr}
prior:
  omega_ref: LogUniform(1e-13, 1e-9)
  galactic_amplitude: Uniform(0.5, 1.5)
  noise_pos: Uniform(0.5, 2)
  noise_acc: Uniform(0.5, 2)
injection: {omega_ref: 2e-11, alpha: 0, galactic_amplitude: 1}
data:
  estimator: single
  source: simulated              # or FILE.npy, FILE.csv or FILE.h5:obs/tdi
  series: tdi-2
  sample_interval: 10 s
  duration: 90 d
  detector: lisa
  channels: [A, E, T]            # the series may hold X, Y and Z
  band: [0.3 mHz, 40 mHz]        # the segments near TDI's zero at 30 mHz are left out
  segment_width: 0.05 mHz
seed: 1
