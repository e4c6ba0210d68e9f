<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <!-- This pom has no parent, because a build that imports a BOM also imports every version that the BOM inherits. -->
  <groupId>io.github.scopedi</groupId>
  <artifactId>di-bom</artifactId>
  <version>0.3.0</version>
  <packaging>pom</packaging>

  <name>Scoped DI: BOM</name>
  <description>Keeps all Scoped DI libraries in a build at the same version.</description>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>io.github.scopedi</groupId>
        <artifactId>di-core</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.github.scopedi</groupId>
        <artifactId>di-servlet</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.github.scopedi</groupId>
        <artifactId>di-servlet-javax</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.github.scopedi</groupId>
        <artifactId>di-hibernate</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.github.scopedi</groupId>
        <artifactId>di-jaxrs</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.github.scopedi</groupId>
        <artifactId>di-jdbc</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.github.scopedi</groupId>
        <artifactId>di-junit</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.github.scopedi</groupId>
        <artifactId>di-micrometer</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.github.scopedi</groupId>
        <artifactId>di-processor</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <!-- A build that imports the BOM does not see this section. -->
  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-clean-plugin</artifactId>
          <version>3.5.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-install-plugin</artifactId>
          <version>3.2.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-deploy-plugin</artifactId>
          <version>3.2.0</version>
        </plugin>
        <!-- "mvn spotless:apply" fails unless every module knows the plugin. -->
        <plugin>
          <groupId>com.diffplug.spotless</groupId>
          <artifactId>spotless-maven-plugin</artifactId>
          <version>3.11.0</version>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>
</project>
