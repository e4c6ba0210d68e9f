<?xml version="1.0" encoding="UTF-8"?>
<Context>
  <ResourceLink name="jdbc/visits" global="jdbc/shared" type="javax.sql.DataSource"/>
</Context>
