<%-- A page in the old style, which writes to the database itself and names its own error page. --%>
<%@ page contentType="text/html; charset=UTF-8" errorPage="/WEB-INF/pages/error.jsp" %>
<%@ page import="com.acme.bank.Accounts, com.acme.bank.User, io.github.scopedi.servlet.DI" %>
<%
  if (!request.getMethod().equals("POST")) {
    response.sendError(405);
    return;
  }
  String donor = DI.get(request, User.class).getName();
  DI.get(request, Accounts.class).transfer(donor, request.getParameter("charity"), 5, "donation");
%>
<!DOCTYPE html>
<html lang="en">
<title>Thank you</title>
<h1>Thank you</h1>
</html>
