package io.github.scopedi.example;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.eclipse.jetty.util.HostPort;

/** On loopback, refuses the names of others: a web page could point its own name here, and use the ledger. */
@SuppressWarnings("serial")
@Singleton
final class HostFilter extends HttpFilter {
    private static final Pattern LOOPBACK =
            Pattern.compile("localhost|127(\\.(1?[0-9]?[0-9]|2[0-4][0-9]|25[0-5])){1,3}|0:0:0:0:0:0:0:1");

    private final Set<String> allowed = new HashSet<>();
    private final boolean onLoopback;

    @Inject
    HostFilter(Options options) throws UnknownHostException {
        onLoopback = InetAddress.getByName(options.host).isLoopbackAddress();
        allowed.add(plain(options.host));
        options.allowedHosts.forEach(host -> allowed.add(plain(host.strip())));
    }

    @Override
    protected void doFilter(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        String host = plain(request.getServerName());
        if (onLoopback && !LOOPBACK.matcher(host).matches() && !allowed.contains(host)) {
            throw new Problem(421, "This host is not served here. Allow it with --allowed-hosts or ALLOWED_HOSTS.");
        }
        chain.doFilter(request, response);
    }

    /** One spelling for each host, without its port. An address in brackets is parsed, never looked up. */
    private static String plain(String authority) {
        String host = HostPort.unsafe(authority).getHost().toLowerCase(Locale.ROOT);
        try {
            return host.startsWith("[") ? InetAddress.getByName(host).getHostAddress() : host.replaceFirst("\\.$", "");
        } catch (UnknownHostException malformed) {
            return host;
        }
    }
}
