<%@ page contentType="text/html; charset=UTF-8" %>
<!DOCTYPE html>
<html lang="en">
<title>Sorry</title>
<h1>Sorry, that did not work</h1>
</html>
