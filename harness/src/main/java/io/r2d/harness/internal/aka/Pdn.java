package io.r2d.harness.internal.aka;

import org.jspecify.annotations.Nullable;

/**
 * The connections that a handset asks for or a network offers (RFC 7458 sections 5.2 and 5.3).
 *
 * @param connectivity counts only with {@link #MULTIPLE}; 0 if not stated
 */
public record Pdn(int type, int family, int connectivity) {
    public static final int SINGLE = 1;
    public static final int MULTIPLE = 2;

    public static final int IPV4 = 1;
    public static final int IPV6 = 2;
    public static final int IPV4V6 = IPV4 | IPV6;

    public static final int OFFLOAD = 1;
    public static final int EPC = 2;

    static @Nullable Pdn read(Attributes attributes) throws AkaException {
        if (!attributes.has(At.VIRTUAL_NETWORK_REQ)) {
            return null;
        }
        int head = attributes.head(At.VIRTUAL_NETWORK_REQ);
        int connectivity = attributes.has(At.CONNECTIVITY_TYPE) ? attributes.head(At.CONNECTIVITY_TYPE) >> 8 : 0;
        return new Pdn(head >> 8, head & 0xff, connectivity);
    }

    byte[] attributes() {
        return Primitives.join(
                At.VIRTUAL_NETWORK_REQ.of(type << 8 | family),
                type == MULTIPLE && connectivity != 0 ? At.CONNECTIVITY_TYPE.of(connectivity << 8) : At.NONE);
    }

    /** As much of a wish as this allows. Anyone may have offload. */
    Pdn offerFor(Pdn wish) {
        int common = family & wish.family;
        return new Pdn(
                wish.type == MULTIPLE ? type : SINGLE,
                common == 0 ? family : common,
                wish.connectivity == OFFLOAD ? OFFLOAD : connectivity);
    }
}
