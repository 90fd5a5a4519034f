<configuration>
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <charset>UTF-8</charset>
      <pattern>%d{yyyy-MM-dd'T'HH:mm:ss.SSSXXX} %-5level %msg%n</pattern>
    </encoder>
  </appender>
  <logger name="io.r2d" level="info"/>
  <root level="warn">
    <appender-ref ref="stderr"/>
  </root>
</configuration>
