<Context>
  <ResourceLink name="jdbc/shop" global="jdbc/shop" type="javax.sql.DataSource"/>
</Context>
