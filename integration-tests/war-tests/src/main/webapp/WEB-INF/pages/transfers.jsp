<%@ page contentType="text/html; charset=UTF-8" %>
<%@ taglib prefix="c" uri="jakarta.tags.core" %>
<!DOCTYPE html>
<html lang="en">
<title>Transfers</title>
<h1><c:out value="${user.name}"/> has ${balance}</h1>
<ul>
  <c:forEach var="transfer" items="${transfers}">
    <li><c:out value="${transfer.amount} to ${transfer.recipient}: ${transfer.note}"/></li>
  </c:forEach>
</ul>
<c:if test="${not empty error}"><p role="alert"><c:out value="${error}"/></p></c:if>
<form method="post">
  <label>Recipient <input name="recipient" value="<c:out value="${param.recipient}"/>"></label>
  <label>Amount <input name="amount" value="<c:out value="${param.amount}"/>"></label>
  <label>Note <input name="note" value="<c:out value="${param.note}"/>"></label>
  <button>Send</button>
</form>
<form method="post" action="donate.jsp">
  <label>Charity <input name="charity"></label>
  <button>Donate 5</button>
</form>
</html>
