<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.github.scopedi</groupId>
    <artifactId>scoped-di</artifactId>
    <version>0.3.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>di-processor</artifactId>
  <name>Scoped DI: processor</name>
  <description>
    Lets the compiler find the registry's processor beside any others. It is apart from di-core, so that a build which
    wants no processor gets none.
  </description>

  <dependencies>
    <dependency>
      <groupId>io.github.scopedi</groupId>
      <artifactId>di-core</artifactId>
    </dependency>
  </dependencies>

  <build>
    <sourceDirectory>${project.build.directory}/renamed-sources</sourceDirectory>
    <plugins>
      <!--
        This jar has a copy of the processor, under another package. A project with a module-info.java has di-core on the
        module path, where the compiler does not look for the classes of a processor.
      -->
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <version>3.2.0</version>
        <executions>
          <execution>
            <phase>generate-sources</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <copy todir="${project.build.sourceDirectory}/io/github/scopedi/processor" encoding="UTF-8">
                  <fileset dir="../../di-core/src/main/java/io/github/scopedi/registry"
                           excludes="GenerateRegistry.java TypeRegistry.java"/>
                  <filterchain>
                    <replacestring from="package io.github.scopedi.registry;" to="package io.github.scopedi.processor;"/>
                  </filterchain>
                </copy>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
