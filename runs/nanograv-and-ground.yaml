# Real data: can one relic spectrum fit the pulsars, and pass LIGO-Virgo and the limit on extra radiation?
# See nanograv-power-law.yaml and lvk-o3.yaml for the data. Read the warnings: what passes has a
# primordial power above 1, where linear theory does not hold.
signal:
  model: relic
  transfer: evolved
  reheating: sudden              # an era of matter, with reheating_w = 0, ends at once
  pivot: 0.05                    # 1/Mpc
  scalar_amplitude: 2.1e-9
  cutoff_frequency: 2 kHz        # the upper end of the integral for delta_neff
define:
  r: 10^log10_r
prior:
  log10_r: Uniform(-14, -1.5)    # the CMB allows r up to about 0.036
  n_t: Uniform(0.5, 2.6)
  reheating_temperature: LogUniform(10 MeV, 100 GeV)
  alpha_t: 0
  delta_neff: Constraint(0, 0.3)
data:
  - estimator: free-spectrum
    source: data/nanograv15
    bins: 14
  - estimator: cross-spectrum
    source: data/C_O1_O2_O3.dat
    hubble: 67.9                 # the H0 in whose units the file is given
    calibration_error: 0.148
hubble: 67.4
seed: 1
