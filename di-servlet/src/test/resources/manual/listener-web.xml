<?xml version="1.0" encoding="UTF-8"?>
<web-app xmlns="https://jakarta.ee/xml/ns/jakartaee" version="6.0">
  <context-param>
    <param-name>jdbc-url</param-name>
    <param-value>jdbc:h2:mem:notes</param-value>
  </context-param>

  <listener>
    <listener-class>com.acme.Startup</listener-class>
  </listener>

  <servlet>
    <servlet-name>notes</servlet-name>
    <servlet-class>com.acme.NotesServlet</servlet-class>
    <async-supported>true</async-supported>
  </servlet>
  <servlet-mapping>
    <servlet-name>notes</servlet-name>
    <url-pattern>/notes</url-pattern>
  </servlet-mapping>
</web-app>
