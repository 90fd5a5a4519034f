package io.r2d.radius.internal.client;

/** Why a packet that came to a source port was dropped. */
public enum BadReply {
    MALFORMED_REPLY("the sender is faulty"),
    LATE_REPLY(
            "it matches no request in flight; the sender is slower than diameter.timeout, or answers from another address"),
    FORGED_REPLY("the sender's secret differs from the configured one, or the reply is forged or very late"),
    UNSIGNED_REPLY("if this server cannot sign, set its require-message-authenticator: false");

    private final String advice;

    BadReply(String advice) {
        this.advice = advice;
    }

    public String advice() {
        return advice;
    }
}
