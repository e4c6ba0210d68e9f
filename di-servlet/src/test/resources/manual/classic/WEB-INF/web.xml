<web-app xmlns="https://jakarta.ee/xml/ns/jakartaee" version="6.0" metadata-complete="true">
  <listener>
    <listener-class>io.github.scopedi.servlet.DIListener</listener-class>
  </listener>

  <filter>
    <filter-name>di</filter-name>
    <filter-class>io.github.scopedi.servlet.DIFilter</filter-class>
    <async-supported>true</async-supported>
    <init-param>
      <param-name>modules</param-name>
      <param-value>com.acme.classic.ShopModule</param-value>
    </init-param>
    <init-param>
      <param-name>unwrapExceptions</param-name>
      <param-value>true</param-value>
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
    <res-ref-name>jdbc/shop</res-ref-name>
    <res-type>javax.sql.DataSource</res-type>
    <res-auth>Container</res-auth>
  </resource-ref>

  <error-page>
    <exception-type>com.acme.classic.NotLoggedInException</exception-type>
    <location>/WEB-INF/login.jsp</location>
  </error-page>
  <error-page>
    <location>/WEB-INF/sorry.jsp</location>
  </error-page>
</web-app>
