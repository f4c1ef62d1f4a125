# A spectrum in twenty bins, of which seven are empty and five are faint. The posterior of an empty bin is a plateau,
# and that of a faint one is a peak beside a plateau. The bins are independent, so quadrature gives ln B = 516.70.
signal:
  model: formula
  omega: >-
    where(30 < f < 35, 10^bin_1, 0) + where(35 < f < 40, 10^bin_2, 0) + where(40 < f < 45, 10^bin_3, 0) +
    where(45 < f < 50, 10^bin_4, 0) + where(50 < f < 55, 10^bin_5, 0) + where(55 < f < 60, 10^bin_6, 0) +
    where(60 < f < 65, 10^bin_7, 0) + where(65 < f < 70, 10^bin_8, 0) + where(70 < f < 75, 10^bin_9, 0) +
    where(75 < f < 80, 10^bin_10, 0) + where(80 < f < 85, 10^bin_11, 0) + where(85 < f < 90, 10^bin_12, 0) +
    where(90 < f < 95, 10^bin_13, 0) + where(95 < f < 100, 10^bin_14, 0) + where(100 < f < 105, 10^bin_15, 0) +
    where(105 < f < 110, 10^bin_16, 0) + where(110 < f < 115, 10^bin_17, 0) + where(115 < f < 120, 10^bin_18, 0) +
    where(120 < f < 125, 10^bin_19, 0) + where(125 < f < 130, 10^bin_20, 0)
prior:
  bin_*: Uniform(-12.5, -6.5)
data: {estimator: cross-spectrum, source: twenty-bins.csv}
seed: 1
