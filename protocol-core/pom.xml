<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.ctouchfleet</groupId>
    <artifactId>ctouch-fleet-parent</artifactId>
    <version>1.1.0</version>
  </parent>

  <artifactId>protocol-core</artifactId>
  <description>Dialects, models, the line and a simulated display</description>

  <dependencies>
    <dependency>
      <groupId>io.projectreactor</groupId>
      <artifactId>reactor-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.quicktheories</groupId>
      <artifactId>quicktheories</artifactId>
      <version>0.26</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <executions>
          <execution>
            <id>default-jar</id>
            <configuration>
              <archive>
                <manifestEntries>
                  <Automatic-Module-Name>dev.ctouchfleet.protocol</Automatic-Module-Name>
                </manifestEntries>
              </archive>
            </configuration>
          </execution>
          <execution>
            <goals>
              <goal>test-jar</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- Coverage-guided fuzzing of both decoders: mvn test -pl protocol-core -Pfuzz -->
    <profile>
      <id>fuzz</id>
      <properties>
        <skipTests>true</skipTests>
        <fuzz.seconds>60</fuzz.seconds>
        <fuzz.command>-Xmx512m -classpath %classpath com.code_intelligence.jazzer.Jazzer --target_class=dev.ctouchfleet.protocol.codec.DecoderFuzzer --instrumentation_includes=dev.ctouchfleet.** -use_value_profile=1 -max_len=128 -max_total_time=${fuzz.seconds}</fuzz.command>
      </properties>
      <dependencies>
        <dependency>
          <groupId>com.code-intelligence</groupId>
          <artifactId>jazzer</artifactId>
          <version>0.30.0</version>
          <scope>test</scope>
        </dependency>
      </dependencies>
      <build>
        <plugins>
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>exec-maven-plugin</artifactId>
            <version>3.5.0</version>
            <configuration>
              <executable>${java.home}/bin/java</executable>
              <classpathScope>test</classpathScope>
              <workingDirectory>${project.build.directory}</workingDirectory>
            </configuration>
            <executions>
              <execution>
                <id>binary</id>
                <phase>test</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <commandlineArgs>-Ddialect=binary ${fuzz.command} -dict=${project.build.testOutputDirectory}/binary.dict</commandlineArgs>
                </configuration>
              </execution>
              <execution>
                <id>ascii</id>
                <phase>test</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <commandlineArgs>-Ddialect=ascii ${fuzz.command} -dict=${project.build.testOutputDirectory}/ascii.dict</commandlineArgs>
                </configuration>
              </execution>
              <execution>
                <id>colon</id>
                <phase>test</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <commandlineArgs>-Ddialect=colon ${fuzz.command} -dict=${project.build.testOutputDirectory}/colon.dict</commandlineArgs>
                </configuration>
              </execution>
              <execution>
                <id>pjlink</id>
                <phase>test</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <commandlineArgs>-Ddialect=pjlink ${fuzz.command} -dict=${project.build.testOutputDirectory}/pjlink.dict</commandlineArgs>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
