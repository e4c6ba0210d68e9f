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
</project>
