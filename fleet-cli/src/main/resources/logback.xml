<configuration>
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>%d{yyyy-MM-dd HH:mm:ss} %-5level %replace(%msg){'\p{Cntrl}', ' '}%n</pattern>
    </encoder>
  </appender>
  <logger name="dev.ctouchfleet" level="INFO"/>
  <!-- It warns of every malformed request and failed handshake, so any port scan would fill the log. -->
  <logger name="reactor.netty.http.server" level="ERROR"/>
  <logger name="io.netty.handler.ssl" level="ERROR"/>
  <!-- It warns on a machine without a network card, where nothing is wrong. -->
  <logger name="io.netty.util.internal.MacAddressUtil" level="ERROR"/>
  <root level="WARN">
    <appender-ref ref="stderr"/>
  </root>
</configuration>
