<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>mincut</groupId>
  <artifactId>mincut-plugin</artifactId>
  <version>0.3.0</version>
  <description>Cypher procedures and functions that read a mincut-oracle index</description>

  <properties>
    <!-- The oldest Java and Neo4j that are supported: the same jar loads on every later one. -->
    <maven.compiler.release>17</maven.compiler.release>
    <neo4j.version>5.26.30</neo4j.version>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <project.build.outputTimestamp>2026-01-01T00:00:00Z</project.build.outputTimestamp>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.neo4j</groupId>
      <artifactId>neo4j</artifactId>
      <version>${neo4j.version}</version>
      <!-- Neo4j is GPL-3.0, and none of its classes goes into the jar. -->
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <finalName>mincut-plugin</finalName>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.13.0</version>
        <configuration>
          <proc>none</proc>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <version>3.4.2</version>
      </plugin>
      <plugin>
        <groupId>com.diffplug.spotless</groupId>
        <artifactId>spotless-maven-plugin</artifactId>
        <version>3.5.0</version>
        <configuration>
          <java>
            <googleJavaFormat>
              <version>1.28.0</version>
            </googleJavaFormat>
          </java>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
