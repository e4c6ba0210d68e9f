<?xml version="1.0" encoding="UTF-8"?>
<web-app xmlns="https://jakarta.ee/xml/ns/jakartaee" version="6.0">
  <context-param>
    <param-name>jdbc-url</param-name>
    <param-value>jdbc:h2:mem:notes</param-value>
  </context-param>

  <listener>
    <listener-class>com.acme.Startup</listener-class>
  </listener>
</web-app>
