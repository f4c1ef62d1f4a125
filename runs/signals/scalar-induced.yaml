# Waves induced in the radiation era by a line in the curvature spectrum.
# P_zeta = A delta(ln(f/f_star)), with f_star in Hz. Omega has a logarithmic spike at
# s = 2/sqrt(3), and is zero above s = 2. 24 transfer(f) is what remains today of radiation's share.
# Source: the model PBH_delta in github.com/andrea-mitridate/PTArcade, which has a constant in
# place of the transfer.
# To start from:
#   prior:
#     log10_A_zeta: Uniform(-5, -2)
#     log10_f_star: Uniform(-3.5, -1.5)
#     galactic_amplitude: Uniform(0.5, 1.5)
#   injection:
#     log10_A_zeta: -3.8
#     log10_f_star: -2.3
model: formula
label: Scalar-induced waves
let:
  s: f / 10^log10_f_star
  c: 2 - 3*s^2
  resonance: (c * log(abs(1 - 4/(3*s^2))) - 4)^2 + where(3*s^2 < 4, pi^2 * c^2, 0)
  shape: where(s < 2, 3/64 * s^2 * (1 - s^2/4)^2 * c^2 * resonance, 0)
h2_omega: 24 * transfer(f) * 10^(2*log10_A_zeta) * shape
