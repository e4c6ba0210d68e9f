<?xml version="1.0" encoding="UTF-8"?>
<!-- The same file serves Tomcat 9 and 10.1. StandaloneTomcat sets the system properties. -->
<Server port="-1">
  <Listener className="org.apache.catalina.core.JreMemoryLeakPreventionListener"/>
  <Listener className="org.apache.catalina.core.ThreadLocalLeakPreventionListener"/>

  <GlobalNamingResources>
    <Resource name="jdbc/shared" type="javax.sql.DataSource" auth="Container"
        driverClassName="org.postgresql.Driver" url="${database.url}" initialSize="1" maxTotal="4"/>
  </GlobalNamingResources>

  <Service name="Catalina">
    <Connector address="127.0.0.1" port="0"/>
    <Engine name="Catalina" defaultHost="localhost">
      <Realm className="org.apache.catalina.realm.MemoryRealm"/>
      <Host name="localhost" appBase="webapps" autoDeploy="false">
        <Context path="/manager" docBase="${catalina.home}/webapps/manager" privileged="true"/>
      </Host>
    </Engine>
  </Service>
</Server>
