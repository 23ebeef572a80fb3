<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.cellbroadcast</groupId>
    <artifactId>cbc</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>cbc-sbcap-sim</artifactId>
  <description>A simulated mobile network, from MME to handset</description>

  <dependencies>
    <dependency>
      <groupId>org.cellbroadcast</groupId>
      <artifactId>cbc-sbcap</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
    </dependency>
    <!-- For cbc-sim.jar alone; the server brings its own logging. -->
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <scope>runtime</scope>
      <optional>true</optional>
    </dependency>
    <!-- For .ci/run, which runs these tests again on a kernel with SCTP. -->
    <dependency>
      <groupId>org.junit.platform</groupId>
      <artifactId>junit-platform-console</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <!-- With the classifier below this makes target/cbc-sim.jar. -->
    <finalName>cbc</finalName>
    <plugins>
      <plugin>
        <groupId>org.springframework.boot</groupId>
        <artifactId>spring-boot-maven-plugin</artifactId>
        <executions>
          <execution>
            <id>repackage</id>
            <configuration>
              <classifier>sim</classifier>
              <attach>false</attach>
              <includeOptional>true</includeOptional>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- Android's framework, 316 MB, for AndroidTest. It is no dependency, so that its classes reach no other test. -->
    <profile>
      <id>shared</id>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-dependency-plugin</artifactId>
            <executions>
              <execution>
                <id>android</id>
                <phase>generate-test-resources</phase>
                <goals>
                  <goal>copy</goal>
                </goals>
                <configuration>
                  <outputDirectory>${project.build.directory}/android</outputDirectory>
                  <artifactItems>
                    <artifactItem>
                      <groupId>org.robolectric</groupId>
                      <artifactId>android-all</artifactId>
                      <version>10-robolectric-5803371</version>
                      <destFileName>android-10.jar</destFileName>
                    </artifactItem>
                    <artifactItem>
                      <groupId>org.robolectric</groupId>
                      <artifactId>android-all</artifactId>
                      <version>15-robolectric-12650502</version>
                      <destFileName>android-15.jar</destFileName>
                    </artifactItem>
                  </artifactItems>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
