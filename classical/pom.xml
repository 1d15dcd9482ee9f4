<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.relata</groupId>
    <artifactId>relata-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>relata-classical</artifactId>
  <description>Classical planning: search, and rules and rankings that are learned from small problems.</description>

  <dependencies>
    <dependency>
      <groupId>io.relata</groupId>
      <artifactId>relata-pddl-adapter</artifactId>
    </dependency>
    <dependency>
      <groupId>io.relata</groupId>
      <artifactId>relata-policy</artifactId>
    </dependency>
    <dependency>
      <groupId>org.jgrapht</groupId>
      <artifactId>jgrapht-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.ow2.sat4j</groupId>
      <artifactId>org.ow2.sat4j.maxsat</artifactId>
    </dependency>
  </dependencies>
</project>
