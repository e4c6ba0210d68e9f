<?xml version="1.0" encoding="UTF-8"?>
<Context>
  <ResourceLink name="jdbc/bank" global="jdbc/shared" type="javax.sql.DataSource"/>
  <CookieProcessor sameSiteCookies="strict"/>
</Context>
