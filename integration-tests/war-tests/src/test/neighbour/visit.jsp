<%-- This application does not use the library. The page stores a row, and shows how many connections are borrowed. --%>
<%@ page session="false" import="java.sql.*, javax.naming.InitialContext, org.apache.tomcat.dbcp.dbcp2.BasicDataSource" %>
<%
  BasicDataSource pool = InitialContext.doLookup("java:comp/env/jdbc/visits");
  try (Connection connection = pool.getConnection(); Statement insert = connection.createStatement()) {
    insert.executeUpdate("insert into visits default values");
  }
%>
<%= pool.getNumActive() %> borrowed
