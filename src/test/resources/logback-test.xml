<!-- Faults are injected on purpose, so their log lines would only be noise. -->
<configuration>
  <root level="OFF"/>
</configuration>
