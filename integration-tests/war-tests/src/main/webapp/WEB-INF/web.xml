<?xml version="1.0" encoding="UTF-8"?>
<web-app xmlns="https://jakarta.ee/xml/ns/jakartaee" version="6.0">
  <request-character-encoding>UTF-8</request-character-encoding>

  <listener>
    <listener-class>io.github.scopedi.servlet.DIListener</listener-class>
  </listener>

  <filter>
    <filter-name>di</filter-name>
    <filter-class>io.github.scopedi.servlet.DIFilter</filter-class>
    <async-supported>true</async-supported>
    <init-param>
      <param-name>modules</param-name>
      <param-value>com.acme.bank.BankModule</param-value>
    </init-param>
    <init-param>
      <param-name>drainSeconds</param-name>
      <param-value>2</param-value>
    </init-param>
  </filter>
  <filter-mapping>
    <filter-name>di</filter-name>
    <url-pattern>/*</url-pattern>
    <dispatcher>REQUEST</dispatcher>
    <dispatcher>FORWARD</dispatcher>
    <dispatcher>INCLUDE</dispatcher>
    <dispatcher>ERROR</dispatcher>
    <dispatcher>ASYNC</dispatcher>
  </filter-mapping>

  <resource-ref>
    <res-ref-name>jdbc/bank</res-ref-name>
    <res-type>javax.sql.DataSource</res-type>
    <res-auth>Container</res-auth>
  </resource-ref>

  <error-page>
    <error-code>500</error-code>
    <location>/WEB-INF/pages/error.jsp</location>
  </error-page>
</web-app>
