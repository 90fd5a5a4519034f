package io.r2d.gateway.internal.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Decides who may call a route.
 *
 * @param wide whether the socket is bound beyond loopback, which no reload changes
 * @param token the one in force, or empty
 */
record Guard(boolean wide, Supplier<String> token) {
    private static final String BEARER = "Bearer ";
    private static final Pattern HOST = Pattern.compile("(\\[.*]|[^:]*)(?::\\d*)?");

    void check(Endpoint.Access access, HttpHeaders headers) throws Refusal {
        String wanted = token.get();
        boolean mayAsk = access == Endpoint.Access.PAGE && !wanted.isEmpty();
        if (access == Endpoint.Access.PROBE || mayAsk || presents(headers, wanted)) {
            return;
        }
        if (wide || access == Endpoint.Access.CHANGE) {
            throw wanted.isEmpty()
                    ? new Refusal(
                            HttpResponseStatus.FORBIDDEN,
                            "this needs a token, and none is configured: set admin.token and send SIGHUP")
                    : new Refusal(
                            HttpResponseStatus.UNAUTHORIZED,
                            "this needs admin.token as Authorization: Bearer, and it is missing or wrong");
        }
        // A web page can point a name of its own at 127.0.0.1, but its requests then carry that name.
        if (!isLoopback(headers.get(HttpHeaderNames.HOST, ""))) {
            throw new Refusal(
                    HttpResponseStatus.FORBIDDEN,
                    "without admin.token, the Host header must be localhost or a loopback address");
        }
    }

    private static boolean presents(HttpHeaders headers, String wanted) {
        String given = headers.get(HttpHeaderNames.AUTHORIZATION, "");
        // The time that isEqual takes depends only on the length of its first argument.
        return !wanted.isEmpty()
                && given.regionMatches(true, 0, BEARER, 0, BEARER.length())
                && MessageDigest.isEqual(
                        given.substring(BEARER.length()).getBytes(StandardCharsets.ISO_8859_1), wanted.getBytes(UTF_8));
    }

    private static boolean isLoopback(String header) {
        Matcher host = HOST.matcher(header);
        if (!host.matches()) {
            return false;
        }
        InetAddress address = NetUtil.createInetAddressFromIpAddressString(host.group(1));
        return address == null ? host.group(1).equalsIgnoreCase("localhost") : address.isLoopbackAddress();
    }
}
