<%@ page errorPage="/WEB-INF/sorry.jsp" %>
${user.name} has ordered ${orders.add(param.first) + orders.add(param.second)} items.
