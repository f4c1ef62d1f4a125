# Real data: a blue relic spectrum from inflation, refitted to NANOGrav's 15-year free spectrum.
# See nanograv-power-law.yaml for the data. The tilt has two modes: one for a band below the knee
# of reheating, and one for a band above it.
signal:
  model: relic
  transfer: evolved              # the standard transfer is too low by 1.9 at a nanohertz
  reheating: decay               # an inflaton that decays gradually
  pivot: 0.05                    # 1/Mpc
  scalar_amplitude: 2.1e-9
define:
  r: 10^log10_r
  reheating_temperature: 10^log10_T
prior:
  log10_r: Uniform(-40, 0)
  n_t: Uniform(0, 6)
  log10_T: Uniform(-3, 3)        # GeV
  alpha_t: 0
data:
  estimator: free-spectrum
  source: data/nanograv15
  bins: 14
hubble: 67.4
seed: 1
