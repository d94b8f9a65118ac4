<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.ctouchfleet</groupId>
    <artifactId>ctouch-fleet-parent</artifactId>
    <version>1.0.0</version>
  </parent>

  <artifactId>deploy</artifactId>
  <packaging>pom</packaging>
  <description>The Debian package, and examples for containers, nginx and Windows</description>

  <dependencies>
    <dependency>
      <groupId>dev.ctouchfleet</groupId>
      <artifactId>fleet-cli</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>org.vafer</groupId>
        <artifactId>jdeb</artifactId>
        <version>1.15</version>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>jdeb</goal>
            </goals>
            <configuration>
              <deb>${project.build.directory}/ctouch-fleet_${project.version}_all.deb</deb>
              <controlDir>${project.basedir}/deb/control</controlDir>
              <skipPOMs>false</skipPOMs>
              <attach>false</attach>
              <dataSet>
                <data>
                  <type>file</type>
                  <src>${project.basedir}/../fleet-cli/target/ctouch-fleet.jar</src>
                  <dst>/usr/share/ctouch-fleet/ctouch-fleet.jar</dst>
                </data>
                <data>
                  <type>file</type>
                  <src>${project.basedir}/deb/ctouch-fleet</src>
                  <dst>/usr/bin/ctouch-fleet</dst>
                  <mapper>
                    <type>perm</type>
                    <filemode>755</filemode>
                  </mapper>
                </data>
                <data>
                  <type>file</type>
                  <src>${project.basedir}/deb/ctouch-fleet.service</src>
                  <dst>/usr/lib/systemd/system/ctouch-fleet.service</dst>
                </data>
                <data>
                  <type>file</type>
                  <src>${project.basedir}/deb/config.yaml</src>
                  <dst>/etc/ctouch-fleet/config.yaml</dst>
                  <conffile>true</conffile>
                </data>
                <data>
                  <type>file</type>
                  <src>${project.basedir}/nginx.conf</src>
                  <dst>/usr/share/ctouch-fleet/nginx.conf</dst>
                </data>
              </dataSet>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
