<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.relata</groupId>
    <artifactId>relata-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>relata-pddl-adapter</artifactId>
  <description>Reads PDDL, PPDDL and FOND, and plays them as environments.</description>

  <dependencies>
    <dependency>
      <groupId>io.relata</groupId>
      <artifactId>relata-support</artifactId>
    </dependency>
    <dependency>
      <groupId>com.carrotsearch</groupId>
      <artifactId>hppc</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-numbers-fraction</artifactId>
    </dependency>
  </dependencies>
</project>
