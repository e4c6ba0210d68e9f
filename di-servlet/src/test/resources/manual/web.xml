<?xml version="1.0" encoding="UTF-8"?>
<web-app xmlns="https://jakarta.ee/xml/ns/jakartaee" version="6.0">
  <context-param>
    <param-name>jdbc-url</param-name>
    <param-value>jdbc:h2:mem:notes</param-value>
  </context-param>

  <listener>
    <listener-class>io.github.scopedi.servlet.DIListener</listener-class>
  </listener>

  <filter>
    <filter-name>di</filter-name>
    <filter-class>io.github.scopedi.servlet.DIFilter</filter-class>
    <async-supported>true</async-supported>
    <init-param>
      <param-name>modules</param-name>
      <param-value>com.acme.DatabaseModule, com.acme.NotesModule</param-value>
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

  <servlet>
    <servlet-name>inspector</servlet-name>
    <servlet-class>io.github.scopedi.servlet.DIInspectorServlet</servlet-class>
  </servlet>
  <servlet-mapping>
    <servlet-name>inspector</servlet-name>
    <url-pattern>/di</url-pattern>
  </servlet-mapping>
</web-app>
