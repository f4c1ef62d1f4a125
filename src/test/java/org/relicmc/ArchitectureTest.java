package org.relicmc;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.relicmc.analysis.Experiment;
import org.relicmc.analysis.ObservedExperiment;
import org.relicmc.analysis.Pilot;
import org.relicmc.analysis.campaign.Injections;
import org.relicmc.analysis.campaign.Scan;
import org.relicmc.analysis.detection.Sensitivity;
import org.relicmc.analysis.detection.SnrResult;
import org.relicmc.analysis.forecast.FisherResult;
import org.relicmc.analysis.forecast.SegmentModelChoice;
import org.relicmc.analysis.posterior.Posterior;
import org.relicmc.analysis.posterior.PosteriorRun;
import org.relicmc.analysis.spectrum.SpectrumEstimate;
import org.relicmc.api.FisherMap;
import org.relicmc.api.Fit;
import org.relicmc.api.Inference;
import org.relicmc.api.Internal;
import org.relicmc.api.Profile;
import org.relicmc.api.Session;
import org.relicmc.inference.Sampler;
import org.relicmc.inference.Samples;
import org.relicmc.signal.user.SpectrumFunction;

@Tag("slow")
class ArchitectureTest {
  private static final JavaClasses MAIN =
      new ClassFileImporter()
          .importUrl(Sampler.class.getProtectionDomain().getCodeSource().getLocation());

  /** From the top down. Packages on one level do not use each other. */
  private static final List<List<String>> LEVELS =
      List.of(
          List.of("engine"),
          List.of("cli"),
          List.of("api"),
          List.of("paper"),
          List.of("report"),
          List.of("io"),
          List.of("analysis"),
          List.of("data"),
          List.of("series"),
          List.of("model"),
          List.of("signal", "detector"),
          List.of("input", "formula"),
          List.of("inference"),
          List.of("numerics"),
          List.of("support"));

  private static String[] packages(Stream<String> names) {
    return names.map(name -> "org.relicmc." + name + "..").toArray(String[]::new);
  }

  @Test
  void eachPackageUsesOnlyThoseBelowIt() {
    for (int level = 1; level < LEVELS.size(); level++) {
      for (String own : LEVELS.get(level)) {
        String[] forbidden =
            packages(
                LEVELS.subList(0, level + 1).stream()
                    .flatMap(List::stream)
                    .filter(name -> !name.equals(own)));
        noClasses()
            .that()
            .resideInAPackage("org.relicmc." + own + "..")
            .should()
            .dependOnClassesThat()
            .resideInAnyPackage(forbidden)
            .check(MAIN);
      }
    }
    for (String own : List.of("report", "io", "analysis", "inference")) {
      slices().matching("org.relicmc." + own + ".(*)..").should().beFreeOfCycles().check(MAIN);
    }
  }

  @Test
  void everyPackageIsInALayer() {
    assertThat(MAIN.stream().map(type -> type.getPackageName().split("\\.")[2]))
        .isSubsetOf(LEVELS.stream().flatMap(List::stream).toList());
  }

  @Test
  void onlyTheRegisterKnowsTheKindsOfData() {
    slices().matching("org.relicmc.data.(*)..").should().notDependOnEachOther().check(MAIN);
    // The spectrum command simulates one interferometer of a pair.
    noClasses()
        .that()
        .resideOutsideOfPackages("org.relicmc.data.*..", "org.relicmc.analysis.spectrum")
        .and()
        .doNotHaveSimpleName("DataKinds")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.relicmc.data.*..")
        .check(MAIN);
  }

  @Test
  void analysesTouchNoFileOrConsole() {
    noClasses()
        .that()
        .resideInAnyPackage(
            packages(
                Stream.of(
                    "analysis",
                    "data",
                    "series",
                    "model",
                    "input",
                    "signal",
                    "detector",
                    "inference")))
        .should()
        .dependOnClassesThat()
        .haveNameMatching("java\\.nio\\.file\\..*|java\\.io\\.(File.*|Print.*)")
        .check(MAIN);
  }

  @Test
  void commandsAnalyseARunOnlyThroughASession() {
    noClasses()
        .that()
        .resideInAPackage("org.relicmc.cli")
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(ObservedExperiment.class, Pilot.class, SegmentModelChoice.class)
        .orShould()
        .callMethod(Experiment.class, "observe")
        .orShould()
        .callCodeUnitWhere(
            DescribedPredicate.describe(
                "starts an analysis",
                call ->
                    call.getName().matches("of|<init>")
                        && Stream.of(
                                SnrResult.class,
                                Sensitivity.class,
                                SpectrumEstimate.class,
                                FisherResult.class,
                                PosteriorRun.class,
                                Posterior.class,
                                Injections.class,
                                Scan.class)
                            .anyMatch(call.getTargetOwner()::isEquivalentTo)))
        .check(MAIN);
  }

  @Test
  void readingARunFileStartsNoAnalysis() {
    noClasses()
        .that()
        .resideInAPackage("org.relicmc.io.runfile")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.relicmc.analysis.forecast",
            "org.relicmc.analysis.posterior",
            "org.relicmc.inference.likelihood")
        .check(MAIN);
  }

  @Test
  void theLibraryExposesNoInternalType() {
    List<Class<?>> library =
        List.of(
            Sampler.class,
            Samples.class,
            Session.class,
            Fit.class,
            Profile.class,
            FisherMap.class,
            SpectrumFunction.class,
            Inference.class);
    assertThat(
            MAIN.stream()
                .filter(
                    type ->
                        type.getPackageName().equals("org.relicmc.inference")
                            && Modifier.isPublic(type.reflect().getModifiers()))
                .map(type -> type.getName()))
        .containsExactlyInAnyOrder(Sampler.class.getName(), Samples.class.getName());
    for (Class<?> type : library) {
      for (Method method :
          Stream.of(type.getMethods())
              .filter(one -> !one.isAnnotationPresent(Internal.class))
              .toList()) {
        assertThat(
                Stream.concat(
                    Stream.of(method.getReturnType()), Stream.of(method.getParameterTypes())))
            .allMatch(used -> library.contains(used) || !used.getName().startsWith("org."));
      }
    }
  }
}
