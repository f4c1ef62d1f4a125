package org.relicmc.io.chains;

import java.util.List;

/** The register of formats. */
final class ChainFormats {
  /** The first that recognises a file reads it. */
  static final List<ChainFormat> ALL =
      List.of(
          new BilbyFormat(),
          new ArvizFormat(),
          new ErynFormat(),
          new EmceeFormat(),
          new AnestheticFormat(),
          new UltraNestFormat(),
          new NestedFormat(),
          new CobayaFormat(),
          new CosmoSisFormat(),
          new StanFormat(),
          new MontePythonFormat(),
          new GetDistFormat(),
          new PtmcmcFormat(),
          new TableFormat());

  private ChainFormats() {}
}
