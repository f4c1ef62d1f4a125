# Real data: the LIGO-Virgo cross-correlation spectrum of runs O1 to O3 (arXiv:2101.12130).
# Get C_O1_O2_O3.dat from the data release at https://dcc.ligo.org/LIGO-G2001287/public
# and put it in runs/data/.
signal: {model: power-law, reference_frequency: 25 Hz}
prior: ../priors/lvk-flat.prior
data:
  estimator: cross-spectrum
  source: data/C_O1_O2_O3.dat
  hubble: 67.9               # the H0 in whose units the file is given
  calibration_error: 0.148
sampler:
  ess: 1000000               # a limit under a log-uniform prior needs many samples
hubble: 67.9
seed: 1
