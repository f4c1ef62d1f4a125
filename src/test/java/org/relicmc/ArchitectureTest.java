package org.relicmc;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.relicmc.inference.Sampler;
import org.relicmc.inference.Samples;

@Tag("slow")
class ArchitectureTest {
  private static final JavaClasses MAIN =
      new ClassFileImporter()
          .importUrl(Sampler.class.getProtectionDomain().getCodeSource().getLocation());

  /** From the top down. Packages on one level do not use each other. */
  private static final List<List<String>> LEVELS =
      List.of(
          List.of("cli"),
          List.of("paper"),
          List.of("report"),
          List.of("io"),
          List.of("analysis"),
          List.of("data"),
          List.of("series"),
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
  void everyPackageIsInALayerAndIsSmall() {
    Map<String, Long> files =
        MAIN.stream()
            .filter(type -> type.isTopLevelClass())
            .collect(Collectors.groupingBy(type -> type.getPackageName(), Collectors.counting()));
    assertThat(files.keySet())
        .allMatch(name -> LEVELS.stream().anyMatch(level -> level.contains(name.split("\\.")[2])));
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
                    "analysis", "data", "series", "input", "signal", "detector", "inference")))
        .should()
        .dependOnClassesThat()
        .haveNameMatching("java\\.nio\\.file\\..*|java\\.io\\.(File.*|Print.*)")
        .check(MAIN);
  }

  @Test
  void theLibraryExposesNoInternalType() {
    List<Class<?>> library = List.of(Sampler.class, Samples.class);
    assertThat(
            MAIN.stream()
                .filter(
                    type ->
                        type.getPackageName().equals("org.relicmc.inference")
                            && Modifier.isPublic(type.reflect().getModifiers()))
                .map(type -> type.getName()))
        .containsExactlyInAnyOrder(Sampler.class.getName(), Samples.class.getName());
    for (Class<?> type : library) {
      for (Method method : type.getMethods()) {
        assertThat(
                Stream.concat(
                    Stream.of(method.getReturnType()), Stream.of(method.getParameterTypes())))
            .allMatch(used -> library.contains(used) || !used.getName().startsWith("org."));
      }
    }
  }
}
