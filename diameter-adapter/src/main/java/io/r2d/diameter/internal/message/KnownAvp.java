package io.r2d.diameter.internal.message;

import static io.r2d.diameter.internal.message.AvpType.ADDRESS;
import static io.r2d.diameter.internal.message.AvpType.GROUPED;
import static io.r2d.diameter.internal.message.AvpType.OCTETS;
import static io.r2d.diameter.internal.message.AvpType.TEXT;
import static io.r2d.diameter.internal.message.AvpType.TIME;
import static io.r2d.diameter.internal.message.AvpType.UNSIGNED32;
import static io.r2d.diameter.internal.message.AvpType.UNSIGNED64;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The AVPs of RFC 6733, and those that RFC 4005 and RFC 4072 add above code 255. Each is built with the M bit that its
 * RFC gives it.
 */
public enum KnownAvp {
    USER_NAME(1, "User-Name", TEXT),
    STATE(24, "State", OCTETS),
    CLASS(25, "Class", OCTETS),
    SESSION_TIMEOUT(27, "Session-Timeout", UNSIGNED32),
    PROXY_STATE(33, "Proxy-State", OCTETS),
    EVENT_TIMESTAMP(55, "Event-Timestamp", TIME),
    HOST_IP_ADDRESS(257, "Host-IP-Address", ADDRESS),
    AUTH_APPLICATION_ID(258, "Auth-Application-Id", UNSIGNED32),
    ACCT_APPLICATION_ID(259, "Acct-Application-Id", UNSIGNED32),
    VENDOR_SPECIFIC_APPLICATION_ID(260, "Vendor-Specific-Application-Id", GROUPED),
    REDIRECT_HOST_USAGE(261, "Redirect-Host-Usage", UNSIGNED32),
    REDIRECT_MAX_CACHE_TIME(262, "Redirect-Max-Cache-Time", UNSIGNED32),
    SESSION_ID(263, "Session-Id", TEXT),
    ORIGIN_HOST(264, "Origin-Host", TEXT),
    SUPPORTED_VENDOR_ID(265, "Supported-Vendor-Id", UNSIGNED32),
    VENDOR_ID(266, "Vendor-Id", UNSIGNED32),
    FIRMWARE_REVISION(267, "Firmware-Revision", UNSIGNED32, false),
    RESULT_CODE(268, "Result-Code", UNSIGNED32),
    PRODUCT_NAME(269, "Product-Name", TEXT, false),
    SESSION_BINDING(270, "Session-Binding", UNSIGNED32),
    SESSION_SERVER_FAILOVER(271, "Session-Server-Failover", UNSIGNED32),
    MULTI_ROUND_TIME_OUT(272, "Multi-Round-Time-Out", UNSIGNED32),
    DISCONNECT_CAUSE(273, "Disconnect-Cause", UNSIGNED32),
    AUTH_REQUEST_TYPE(274, "Auth-Request-Type", UNSIGNED32),
    AUTH_GRACE_PERIOD(276, "Auth-Grace-Period", UNSIGNED32),
    AUTH_SESSION_STATE(277, "Auth-Session-State", UNSIGNED32),
    ORIGIN_STATE_ID(278, "Origin-State-Id", UNSIGNED32),
    FAILED_AVP(279, "Failed-AVP", GROUPED),
    PROXY_HOST(280, "Proxy-Host", TEXT),
    ERROR_MESSAGE(281, "Error-Message", TEXT, false),
    ROUTE_RECORD(282, "Route-Record", TEXT),
    DESTINATION_REALM(283, "Destination-Realm", TEXT),
    PROXY_INFO(284, "Proxy-Info", GROUPED),
    RE_AUTH_REQUEST_TYPE(285, "Re-Auth-Request-Type", UNSIGNED32),
    ACCOUNTING_SUB_SESSION_ID(287, "Accounting-Sub-Session-Id", UNSIGNED64),
    AUTHORIZATION_LIFETIME(291, "Authorization-Lifetime", UNSIGNED32),
    REDIRECT_HOST(292, "Redirect-Host", TEXT),
    DESTINATION_HOST(293, "Destination-Host", TEXT),
    ERROR_REPORTING_HOST(294, "Error-Reporting-Host", TEXT, false),
    TERMINATION_CAUSE(295, "Termination-Cause", UNSIGNED32),
    ORIGIN_REALM(296, "Origin-Realm", TEXT),
    EXPERIMENTAL_RESULT(297, "Experimental-Result", GROUPED),
    EXPERIMENTAL_RESULT_CODE(298, "Experimental-Result-Code", UNSIGNED32),
    INBAND_SECURITY_ID(299, "Inband-Security-Id", UNSIGNED32),
    ACCOUNTING_INPUT_OCTETS(363, "Accounting-Input-Octets", UNSIGNED64),
    ACCOUNTING_OUTPUT_OCTETS(364, "Accounting-Output-Octets", UNSIGNED64),
    ACCOUNTING_INPUT_PACKETS(365, "Accounting-Input-Packets", UNSIGNED64),
    ACCOUNTING_OUTPUT_PACKETS(366, "Accounting-Output-Packets", UNSIGNED64),
    NAS_FILTER_RULE(400, "NAS-Filter-Rule", TEXT),
    TUNNELING(401, "Tunneling", GROUPED),
    CHAP_AUTH(402, "CHAP-Auth", GROUPED),
    CHAP_ALGORITHM(403, "CHAP-Algorithm", UNSIGNED32),
    CHAP_IDENT(404, "CHAP-Ident", OCTETS),
    CHAP_RESPONSE(405, "CHAP-Response", OCTETS),
    ACCOUNTING_AUTH_METHOD(406, "Accounting-Auth-Method", UNSIGNED32),
    QOS_FILTER_RULE(407, "QoS-Filter-Rule", TEXT, false),
    ORIGIN_AAA_PROTOCOL(408, "Origin-AAA-Protocol", UNSIGNED32),
    EAP_PAYLOAD(462, "EAP-Payload", OCTETS),
    EAP_REISSUED_PAYLOAD(463, "EAP-Reissued-Payload", OCTETS),
    EAP_MASTER_SESSION_KEY(464, "EAP-Master-Session-Key", OCTETS, false),
    ACCOUNTING_EAP_AUTH_METHOD(465, "Accounting-EAP-Auth-Method", UNSIGNED64, false),
    ACCOUNTING_RECORD_TYPE(480, "Accounting-Record-Type", UNSIGNED32),
    ACCOUNTING_REALTIME_REQUIRED(483, "Accounting-Realtime-Required", UNSIGNED32),
    ACCOUNTING_RECORD_NUMBER(485, "Accounting-Record-Number", UNSIGNED32);

    private static final @Nullable KnownAvp[] BY_CODE = new KnownAvp[512];

    static {
        for (KnownAvp known : values()) {
            BY_CODE[known.code] = known;
        }
    }

    private final int code;
    private final String title;
    private final AvpType type;
    private final boolean mandatory;

    KnownAvp(int code, String title, AvpType type) {
        this(code, title, type, true);
    }

    KnownAvp(int code, String title, AvpType type, boolean mandatory) {
        this.code = code;
        this.title = title;
        this.type = type;
        this.mandatory = mandatory;
    }

    public static @Nullable KnownAvp find(int vendor, int code) {
        return vendor == 0 && code >= 0 && code < BY_CODE.length ? BY_CODE[code] : null;
    }

    public int code() {
        return code;
    }

    public AvpType type() {
        return type;
    }

    public Avp of(byte[] value) {
        return new Avp(0, code, mandatory, value);
    }

    public Avp of(String text) {
        return of(text.getBytes(UTF_8));
    }

    public Avp of(long number) {
        if (type.size() == 0) {
            throw new IllegalArgumentException(this + " is not a number");
        }
        byte[] value = type.size() == Integer.BYTES ? Words.of((int) number) : Words.of(number);
        return of(value);
    }

    /** An Address: the IANA address family, then the bytes. */
    public Avp of(InetAddress address) {
        byte[] bytes = address.getAddress();
        return of(ByteBuffer.allocate(2 + bytes.length)
                .putShort((short) (bytes.length == 4 ? 1 : 2))
                .put(bytes)
                .array());
    }

    public Avp of(List<Avp> members) {
        return of(MessageCodec.encodeGroup(members));
    }

    @Override
    public String toString() {
        return title;
    }
}
