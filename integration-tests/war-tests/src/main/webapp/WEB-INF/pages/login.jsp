<%@ page contentType="text/html; charset=UTF-8" %>
<%@ taglib prefix="c" uri="jakarta.tags.core" %>
<!DOCTYPE html>
<html lang="en">
<title>Log in</title>
<h1>Log in</h1>
<c:if test="${not empty error}"><p role="alert"><c:out value="${error}"/></p></c:if>
<form method="post">
  <label>Name <input name="name" value="<c:out value="${param.name}"/>"></label>
  <label>Password <input name="password" type="password"></label>
  <button>Log in</button>
</form>
</html>
