<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.relata</groupId>
    <artifactId>relata-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>relata-test</artifactId>
  <description>What crosses modules: end-to-end, conformance and architecture tests.</description>

  <dependencies>
    <dependency>
      <groupId>io.relata</groupId>
      <artifactId>relata-cli</artifactId>
    </dependency>
    <dependency>
      <groupId>io.relata</groupId>
      <artifactId>relata-examples</artifactId>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <skipIfEmpty>true</skipIfEmpty>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-install-plugin</artifactId>
        <configuration>
          <skip>true</skip>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
