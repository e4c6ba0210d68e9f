package io.github.scopedi.servlet.site;

import io.github.scopedi.servlet.DIFilter;
import jakarta.servlet.DispatcherType;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;

/** The ways to put the filter into an application. */
public enum Registration {
    PORTABLE_WEB_XML,
    SHORT_WEB_XML,
    REGISTER,
    PLAIN_ADD_FILTER,
    /** No filter, unless the test adds one. */
    NONE;

    public static final List<Registration> ALL = List.of(PORTABLE_WEB_XML, SHORT_WEB_XML, REGISTER, PLAIN_ADD_FILTER);

    public boolean isWebXml() {
        return this == PORTABLE_WEB_XML || this == SHORT_WEB_XML;
    }

    /** The elements that declare a filter of this name; none if it is registered in code. */
    public String webXml(String name, Map<String, String> parameters) {
        if (!isWebXml()) {
            return "";
        }
        boolean portable = this == PORTABLE_WEB_XML;
        StringBuilder xml = new StringBuilder("<filter><filter-name>" + name + "</filter-name>");
        xml.append("<filter-class>" + DIFilter.class.getName() + "</filter-class>");
        xml.append(portable ? "<async-supported>true</async-supported>" : "");
        parameters.forEach((key, value) -> xml.append(parameter("init-param", key, value)));
        xml.append("</filter><filter-mapping><filter-name>" + name + "</filter-name><url-pattern>/*</url-pattern>");
        if (portable) {
            EnumSet.allOf(DispatcherType.class).forEach(type -> xml.append("<dispatcher>" + type + "</dispatcher>"));
        }
        return xml.append("</filter-mapping>").toString();
    }

    public static String parameter(String element, String name, String value) {
        return "<%s><param-name>%s</param-name><param-value>%s</param-value></%s>"
                .formatted(element, name, value, element);
    }
}
