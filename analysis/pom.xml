<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.relata</groupId>
    <artifactId>relata-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>relata-analysis</artifactId>
  <description>Exact answers on small instances, pictures, and what a network cannot tell apart.</description>

  <dependencies>
    <dependency>
      <groupId>io.relata</groupId>
      <artifactId>relata-rddl-adapter</artifactId>
    </dependency>
    <dependency>
      <groupId>io.relata</groupId>
      <artifactId>relata-policy</artifactId>
    </dependency>
    <dependency>
      <groupId>org.hipparchus</groupId>
      <artifactId>hipparchus-optim</artifactId>
      <version>4.0.2</version>
    </dependency>
    <dependency>
      <groupId>org.eclipse.elk</groupId>
      <artifactId>org.eclipse.elk.alg.layered</artifactId>
      <version>0.9.1</version>
    </dependency>
    <dependency>
      <groupId>org.eclipse.xtext</groupId>
      <artifactId>org.eclipse.xtext.xbase.lib</artifactId>
      <version>2.36.0</version>
    </dependency>
    <dependency>
      <groupId>io.relata</groupId>
      <artifactId>relata-rl</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
