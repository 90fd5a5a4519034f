package io.r2d.radius.internal.server;

/** Why a packet got no reply, or a connection was closed. Each advice names the setting to change, if there is one. */
public enum Discard {
    UNKNOWN_CLIENT("add its address under radius.clients"),
    BAD_LENGTH("the sender is faulty, or this is not RADIUS"),
    BAD_ATTRIBUTE_LENGTH("the sender is faulty"),
    WRONG_CODE("point logins at radius.auth, accounting at radius.acct and a server's changes at radius.coa"),
    BAD_AUTHENTICATOR("the client's secret differs from the one on the NAS"),
    BAD_MESSAGE_AUTHENTICATOR("the client's secret differs from the one on the NAS"),
    EAP_WITHOUT_MESSAGE_AUTHENTICATOR("RFC 3579 demands Message-Authenticator with EAP, and no setting lifts that"),
    UNSIGNED_STATUS_SERVER("RFC 5997 demands Message-Authenticator, and no setting lifts that"),
    MISSING_MESSAGE_AUTHENTICATOR("if this NAS cannot sign, set the client's require-message-authenticator: false"),
    NAS_ADDRESS_MISMATCH("if the sender is a proxy or behind NAT, set the client's role: proxy"),
    DUPLICATE_IN_FLIGHT("the NAS retries before the answer is back; give it a time-out above diameter.timeout"),
    REPLY_TOO_LONG("the reply, with the request's Proxy-State, does not fit in a RADIUS packet"),
    TLS_REQUIRED("a client with certificate-name or the secret radsec is served only at radius.tls.listen"),
    TLS_FAILED("the client must speak TLS 1.2 or 1.3, trust radius.tls.cert and have a certificate from radius.tls.ca"),
    WRONG_CERTIFICATE("if the certificate is this client's, give its name as the client's certificate-name"),
    TOO_MANY_CONNECTIONS("raise radius.connections.max"),
    TOO_MANY_CONNECTIONS_FROM_ADDRESS("the client leaks connections, or radius.connections.per-address is too low"),
    IDLE_CONNECTION("to keep it open, let the client send Status-Server, or raise radius.connections.idle-timeout"),
    NOT_READING("the client sends requests and does not read the replies");

    private final String advice;

    Discard(String advice) {
        this.advice = advice;
    }

    public String advice() {
        return advice;
    }
}
