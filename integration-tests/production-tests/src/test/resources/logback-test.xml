<configuration>
  <root level="OFF"/>
  <logger name="com.acme" level="INFO"/>
</configuration>
