<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.tiller</groupId>
    <artifactId>tiller-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>tiller-archive</artifactId>
  <packaging>pom</packaging>
  <description>The archive that runs anywhere with Java alone.</description>

  <!-- These only order the build: assembly.xml takes the files from the modules' folders. -->
  <dependencies>
    <dependency>
      <groupId>dev.tiller</groupId>
      <artifactId>tiller-spark</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.tiller</groupId>
      <artifactId>tiller-spark-runtime</artifactId>
      <version>${project.version}</version>
      <type>pom</type>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-assembly-plugin</artifactId>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>single</goal>
            </goals>
            <configuration>
              <descriptors>
                <descriptor>assembly.xml</descriptor>
              </descriptors>
              <finalName>tiller-${project.version}</finalName>
              <appendAssemblyId>false</appendAssemblyId>
              <attach>false</attach>
              <tarLongFileMode>posix</tarLongFileMode>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
