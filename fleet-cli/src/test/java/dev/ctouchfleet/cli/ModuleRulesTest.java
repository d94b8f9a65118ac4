package dev.ctouchfleet.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.Location;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModuleRulesTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(ModuleRulesTest::isProduct)
          .importPackages("dev.ctouchfleet");

  private static final Map<String, List<String>> PACKAGES =
      Map.of(
          "Netty", List.of("io.netty..", "reactor.netty.."),
          "Jackson", List.of("tools.jackson..", "com.fasterxml.."),
          "database",
              List.of("io.r2dbc..", "java.sql..", "org.h2..", "org.postgresql..", "org.flywaydb.."),
          "Reactor", List.of("reactor.."),
          "logging", List.of("ch.qos.logback..", "org.slf4j.."));

  private static boolean isProduct(Location location) {
    return !location.contains("/test-classes/") && !location.contains("-tests.jar");
  }

  @ParameterizedTest(name = "{0} knows none of: {1}")
  @CsvSource({
    "protocol, Netty Jackson database tcp serial server cli",
    "tcp, Jackson database serial server cli",
    "serial, Netty Jackson database tcp server cli",
    "server, cli",
    "cli, Netty database",
    "cli.client, Reactor logging tcp serial server cli.direct cli.sim",
    "cli.api, Reactor logging tcp serial server cli.client cli.direct cli.sim",
    "cli.shell, Reactor logging tcp serial server cli.api cli.client cli.direct cli.sim"
  })
  void partKnowsOnlyWhatItMay(String part, String forbidden) {
    String[] packages =
        Stream.of(forbidden.split(" "))
            .flatMap(name -> PACKAGES.getOrDefault(name, List.of(ours(name))).stream())
            .toArray(String[]::new);

    noClasses()
        .that()
        .resideInAPackage(ours(part))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(packages)
        .check(PRODUCT);
  }

  private static String ours(String part) {
    return "dev.ctouchfleet." + part + "..";
  }
}
