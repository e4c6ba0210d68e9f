package io.github.scopedi.servlet.engines;

import io.undertow.servlet.Servlets;
import io.undertow.servlet.api.DeploymentInfo;
import io.undertow.servlet.api.ErrorPage;
import io.undertow.servlet.api.FilterInfo;
import io.undertow.servlet.api.SecurityInfo.EmptyRoleSemantic;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.Servlet;
import jakarta.servlet.ServletContextListener;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.jsoup.parser.Parser;

/** Undertow leaves {@code web.xml} to the server around it. This reads the elements that the tests use. */
final class UndertowWebXml {
    private UndertowWebXml() {}

    static DeploymentInfo read(Path file) throws IOException, ClassNotFoundException {
        Document xml = Jsoup.parse(Files.readString(file), Parser.xmlParser());
        DeploymentInfo info = Servlets.deployment();
        for (Element parameter : xml.select("context-param")) {
            info.addInitParameter(text(parameter, "param-name"), text(parameter, "param-value"));
        }
        for (Element filter : xml.select("filter")) {
            FilterInfo declared = Servlets.filter(
                            text(filter, "filter-name"), type(filter, "filter-class", Filter.class))
                    .setAsyncSupported(isAsync(filter));
            for (Element parameter : filter.select("init-param")) {
                declared.addInitParam(text(parameter, "param-name"), text(parameter, "param-value"));
            }
            info.addFilter(declared);
        }
        for (Element mapping : xml.select("filter-mapping")) {
            List<String> types = mapping.select("dispatcher").eachText();
            for (String type : types.isEmpty() ? List.of("REQUEST") : types) {
                info.addFilterUrlMapping(
                        text(mapping, "filter-name"), text(mapping, "url-pattern"), DispatcherType.valueOf(type));
            }
        }
        for (Element servlet : xml.select("servlet")) {
            info.addServlet(
                    Servlets.servlet(text(servlet, "servlet-name"), type(servlet, "servlet-class", Servlet.class))
                            .setAsyncSupported(isAsync(servlet)));
        }
        for (Element mapping : xml.select("servlet-mapping")) {
            info.getServlets().get(text(mapping, "servlet-name")).addMapping(text(mapping, "url-pattern"));
        }
        for (Element listener : xml.select("listener")) {
            info.addListener(Servlets.listener(type(listener, "listener-class", ServletContextListener.class)));
        }
        for (Element page : xml.select("error-page")) {
            info.addErrorPage(
                    page.select("exception-type").isEmpty()
                            ? new ErrorPage(text(page, "location"))
                            : new ErrorPage(text(page, "location"), type(page, "exception-type", Throwable.class)));
        }
        for (Element constraint : xml.select("security-constraint")) {
            info.addSecurityConstraint(Servlets.securityConstraint()
                    .addWebResourceCollection(Servlets.webResourceCollection()
                            .addUrlPattern(text(constraint, "url-pattern"))
                            .addHttpMethods(constraint.select("http-method").eachText())
                            .addHttpMethodOmissions(
                                    constraint.select("http-method-omission").eachText()))
                    .addRolesAllowed(constraint.select("role-name").eachText())
                    .setEmptyRoleSemantic(
                            constraint.select("auth-constraint").isEmpty()
                                    ? EmptyRoleSemantic.PERMIT
                                    : EmptyRoleSemantic.DENY));
        }
        for (Element login : xml.select("login-config")) {
            info.setLoginConfig(Servlets.loginConfig(text(login, "auth-method"), text(login, "realm-name")));
        }
        info.addSecurityRoles(xml.select("security-role > role-name").eachText());
        return info;
    }

    private static boolean isAsync(Element element) {
        return Boolean.parseBoolean(element.select("async-supported").text());
    }

    private static <T> Class<? extends T> type(Element parent, String child, Class<T> kind)
            throws ClassNotFoundException {
        return Class.forName(text(parent, child)).asSubclass(kind);
    }

    private static String text(Element parent, String child) {
        return parent.expectFirst(child).wholeText();
    }
}
