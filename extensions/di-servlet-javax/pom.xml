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

  <artifactId>di-servlet-javax</artifactId>
  <name>Scoped DI: servlet for Tomcat 9</name>
  <description>The same library as di-servlet, for javax.servlet.</description>

  <properties>
    <original>${project.basedir}/../../di-servlet</original>
    <renamed>${project.build.directory}/renamed</renamed>
    <spring.version>5.3.39</spring.version>

    <!-- These sources have been checked in di-servlet, and javac ignores an unknown -XD option. -->
    <spotless.skip>true</spotless.skip>
    <errorprone>-XDwithoutErrorProne</errorprone>
    <nullaway/>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.github.scopedi</groupId>
      <artifactId>di-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.tomcat</groupId>
      <artifactId>tomcat-servlet-api</artifactId>
      <version>${tomcat9.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.tomcat</groupId>
      <artifactId>tomcat-el-api</artifactId>
      <version>${tomcat9.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.tomcat</groupId>
      <artifactId>tomcat-jsp-api</artifactId>
      <version>${tomcat9.version}</version>
      <scope>provided</scope>
    </dependency>

    <!-- This dependency has Maven compile the shared tests first. Surefire leaves it off the class path. -->
    <dependency>
      <groupId>io.github.scopedi</groupId>
      <artifactId>di-servlet</artifactId>
      <scope>test</scope>
    </dependency>
    <!-- The shared tests need these libraries, in their versions for javax.servlet. -->
    <dependency>
      <groupId>org.apache.tomcat.embed</groupId>
      <artifactId>tomcat-embed-jasper</artifactId>
      <version>${tomcat9.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.github.scopedi</groupId>
      <artifactId>di-jdbc</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.github.scopedi</groupId>
      <artifactId>di-micrometer</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.micrometer</groupId>
      <artifactId>micrometer-registry-prometheus</artifactId>
      <version>${micrometer.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.h2database</groupId>
      <artifactId>h2</artifactId>
      <version>2.5.252</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.zaxxer</groupId>
      <artifactId>HikariCP</artifactId>
      <version>7.1.0</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.awaitility</groupId>
      <artifactId>awaitility</artifactId>
      <version>4.4.0</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.jsoup</groupId>
      <artifactId>jsoup</artifactId>
      <version>1.24.1</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-jdk14</artifactId>
      <version>2.0.20</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.springframework</groupId>
      <artifactId>spring-test</artifactId>
      <version>${spring.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.springframework</groupId>
      <artifactId>spring-webmvc</artifactId>
      <version>${spring.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.springframework.session</groupId>
      <artifactId>spring-session-core</artifactId>
      <version>2.7.4</version>
      <scope>test</scope>
    </dependency>
    <!-- Some test classes mention Jetty, and cannot be loaded without it. The scenarios start no Jetty. -->
    <dependency>
      <groupId>org.eclipse.jetty.ee10</groupId>
      <artifactId>jetty-ee10-servlet</artifactId>
      <version>${jetty.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <sourceDirectory>${renamed}/java</sourceDirectory>
    <resources>
      <resource>
        <directory>${renamed}/resources</directory>
      </resource>
      <resource>
        <directory>src/main/resources</directory>
      </resource>
    </resources>

    <plugins>
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <executions>
          <execution>
            <id>rename-sources</id>
            <phase>generate-sources</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <delete dir="${renamed}"/>
                <copy todir="${renamed}" encoding="UTF-8" preservelastmodified="true">
                  <!-- Each jar has its own service file for WrongJar, whose messages name both APIs. -->
                  <fileset dir="${original}/src/main" excludes="**/WrongJar.java, **/services/javax.*"/>
                  <filtermapper>
                    <replacestring from="jakarta.servlet" to="javax.servlet"/>
                  </filtermapper>
                  <filterchain>
                    <tokenfilter>
                      <replaceregex pattern="^(module io\.github\.scopedi\.servlet)" replace="\1.javax"/>
                      <replaceregex pattern="^( +requires [a-z ]*)jakarta\.(servlet|el)\b" replace="\1java.\2"/>
                      <replaceregex pattern="jakarta([./](servlet|el))\b" replace="javax\1" flags="g"/>
                    </tokenfilter>
                  </filterchain>
                </copy>
                <copy todir="${renamed}" preservelastmodified="true">
                  <fileset dir="${original}/src/main" includes="**/WrongJar.java"/>
                </copy>
              </target>
            </configuration>
          </execution>
          <!-- The tests are renamed after they are compiled, because some also call Jetty 12 and Undertow, which take
               jakarta types. Those calls are never reached on Tomcat, but their renamed sources would not compile. -->
          <execution>
            <id>copy-tests</id>
            <phase>process-test-classes</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <delete dir="${project.build.testOutputDirectory}"/>
                <mkdir dir="${project.build.testOutputDirectory}"/>
                <copy todir="${project.build.testOutputDirectory}">
                  <fileset dir="${original}/target" includes="test-classes/**"/>
                  <cutdirsmapper dirs="1"/>
                </copy>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>org.eclipse.transformer</groupId>
        <artifactId>transformer-maven-plugin</artifactId>
        <executions>
          <execution>
            <id>rename-tests</id>
            <phase>process-test-classes</phase>
            <goals>
              <goal>transform</goal>
            </goals>
            <configuration>
              <transformDirectory>${project.build.testOutputDirectory}</transformDirectory>
              <rules>
                <renames>
                  <rename>src/test/renames.properties</rename>
                </renames>
              </rules>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-source-plugin</artifactId>
      </plugin>
      <plugin>
        <artifactId>maven-javadoc-plugin</artifactId>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <argLine>
            --add-opens java.base/java.lang=ALL-UNNAMED
            --add-opens java.base/java.io=ALL-UNNAMED
            --add-opens java.rmi/sun.rmi.transport=ALL-UNNAMED
            -XX:TieredStopAtLevel=1
          </argLine>
          <systemPropertyVariables>
            <engines>TOMCAT_9</engines>
          </systemPropertyVariables>
          <classpathDependencyExcludes>
            <exclude>io.github.scopedi:di-servlet</exclude>
            <exclude>jakarta.servlet:*</exclude>
          </classpathDependencyExcludes>
        </configuration>
        <executions>
          <!-- The scenarios that depend most on telling requests apart, on a Tomcat that reuses its request objects. -->
          <execution>
            <id>default-test</id>
            <configuration>
              <test>DispatchTest,AsyncTest#aThrowAfterStartAsync*,LostWorkTest#aTaskThatThrows*</test>
              <systemPropertyVariables>
                <org.apache.catalina.connector.RECYCLE_FACADES>false</org.apache.catalina.connector.RECYCLE_FACADES>
              </systemPropertyVariables>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>system-tests</id>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-surefire-plugin</artifactId>
            <executions>
              <execution>
                <id>all-scenarios</id>
                <goals>
                  <goal>test</goal>
                </goals>
                <configuration>
                  <forkCount>2</forkCount>
                  <reportNameSuffix>all-scenarios</reportNameSuffix>
                  <!-- These classes test another server, or something that is the same for both Servlet APIs. -->
                  <excludes>
                    <exclude>**/*$*</exclude>
                    <exclude>ArchitectureTest</exclude>
                    <exclude>FullHeapTest</exclude>
                    <exclude>InspectorBrowserTest</exclude>
                    <exclude>InspectorGrowthTest</exclude>
                    <exclude>ManualTest</exclude>
                    <exclude>PostgresCommitTest</exclude>
                    <exclude>UndertowTest</exclude>
                  </excludes>
                </configuration>
              </execution>
              <execution>
                <id>jetty-10</id>
                <goals>
                  <goal>test</goal>
                </goals>
                <configuration>
                  <test>Jetty11Check</test>
                  <classpathDependencyExcludes combine.children="append">
                    <exclude>org.eclipse.jetty*:*</exclude>
                  </classpathDependencyExcludes>
                  <additionalClasspathDependencies>
                    <dependency>
                      <groupId>org.eclipse.jetty</groupId>
                      <artifactId>jetty-servlet</artifactId>
                      <version>10.0.26</version>
                    </dependency>
                  </additionalClasspathDependencies>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
