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

  <artifactId>spring-boot-tests</artifactId>
  <name>Scoped DI: Spring Boot tests</name>
  <description>The recipe for Spring Boot.</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <maven.deploy.skip>true</maven.deploy.skip>
    <jar.skipIfEmpty>true</jar.skipIfEmpty>
    <boot3.version>3.5.16</boot3.version>
    <boot4.version>4.2.0</boot4.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.github.scopedi</groupId>
      <artifactId>di-servlet</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.github.scopedi</groupId>
      <artifactId>di-servlet</artifactId>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-starter-web</artifactId>
      <version>${boot3.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.awaitility</groupId>
      <artifactId>awaitility</artifactId>
      <version>4.4.0</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <argLine>-XX:TieredStopAtLevel=1</argLine>
        </configuration>
        <!-- The same tests run twice, since two versions of Boot cannot share a class path. -->
        <executions>
          <execution>
            <id>default-test</id>
            <configuration>
              <systemPropertyVariables>
                <boot.version>${boot3.version}</boot.version>
              </systemPropertyVariables>
            </configuration>
          </execution>
          <execution>
            <id>boot-4</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <systemPropertyVariables>
                <boot.version>${boot4.version}</boot.version>
              </systemPropertyVariables>
              <reportNameSuffix>boot-4</reportNameSuffix>
              <classpathDependencyExcludes>
                <exclude>org.springframework*:*</exclude>
                <exclude>org.apache.tomcat*:*</exclude>
                <exclude>org.apache.logging.log4j:*</exclude>
                <exclude>ch.qos.logback:*</exclude>
                <exclude>org.slf4j:*</exclude>
                <exclude>com.fasterxml.jackson*:*</exclude>
                <exclude>io.micrometer:*</exclude>
                <exclude>org.yaml:*</exclude>
                <exclude>jakarta.annotation:*</exclude>
              </classpathDependencyExcludes>
              <additionalClasspathDependencies>
                <dependency>
                  <groupId>org.springframework.boot</groupId>
                  <artifactId>spring-boot-starter-webmvc</artifactId>
                  <version>${boot4.version}</version>
                </dependency>
              </additionalClasspathDependencies>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
