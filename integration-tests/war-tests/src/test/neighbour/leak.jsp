<%-- Keeps this application's class loader alive, so that a test can see that Tomcat's search for leaks finds a leak. --%>
<%@ page session="false" %>
<% Runtime.getRuntime().addShutdownHook(new Thread() {}); %>
