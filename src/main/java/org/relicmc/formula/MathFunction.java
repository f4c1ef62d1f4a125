package org.relicmc.formula;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.util.FastMath;

/** A function of one argument that formulas may call. Outside its domain it gives NaN. */
public record MathFunction(String name, DoubleUnaryOperator value, DoubleUnaryOperator derivative) {
  private static final double ERF_SLOPE = 2 / Math.sqrt(Math.PI);

  static final MathFunction LOG10 =
      new MathFunction("log10", Math::log10, x -> 1 / (x * Math.log(10)));

  /** The register. exp, log and sqrt are operators, since they have kernels of their own. */
  static final List<MathFunction> ALL =
      List.of(
          LOG10,
          new MathFunction("log2", x -> Math.log(x) / Math.log(2), x -> 1 / (x * Math.log(2))),
          new MathFunction("log1p", Math::log1p, x -> 1 / (1 + x)),
          new MathFunction("expm1", Math::expm1, Math::exp),
          new MathFunction("abs", Math::abs, Math::signum),
          new MathFunction("sign", Math::signum, x -> 0),
          new MathFunction("sin", Math::sin, Math::cos),
          new MathFunction("cos", Math::cos, x -> -Math.sin(x)),
          new MathFunction("tan", Math::tan, x -> Math.pow(Math.cos(x), -2)),
          new MathFunction("asin", FastMath::asin, x -> 1 / Math.sqrt(1 - x * x)),
          new MathFunction("acos", FastMath::acos, x -> -1 / Math.sqrt(1 - x * x)),
          new MathFunction("atan", FastMath::atan, x -> 1 / (1 + x * x)),
          new MathFunction("sinh", Math::sinh, Math::cosh),
          new MathFunction("cosh", Math::cosh, Math::sinh),
          new MathFunction("tanh", Math::tanh, x -> Math.pow(Math.cosh(x), -2)),
          new MathFunction("asinh", FastMath::asinh, x -> 1 / Math.hypot(x, 1)),
          new MathFunction("acosh", FastMath::acosh, x -> 1 / Math.sqrt(x * x - 1)),
          new MathFunction("atanh", FastMath::atanh, x -> 1 / (1 - x * x)),
          new MathFunction("erf", Erf::erf, x -> ERF_SLOPE * Math.exp(-x * x)),
          new MathFunction("erfc", Erf::erfc, x -> -ERF_SLOPE * Math.exp(-x * x)),
          new MathFunction(
              "gamma",
              GammaFunction::value,
              x -> GammaFunction.value(x) * GammaFunction.digamma(x)),
          new MathFunction("lgamma", GammaFunction::logarithm, GammaFunction::digamma));

  /** Its derivative as a function, which is never differentiated in turn. */
  MathFunction slope() {
    return new MathFunction(name + "'", derivative, derivative);
  }
}
