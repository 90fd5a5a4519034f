package io.r2d.radius.internal.server;

import io.netty.util.NetUtil;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.UnknownHostException;

/** An IPv4 or IPv6 address range in canonical form: the bits beyond the prefix are zero. */
public record Network(InetAddress base, int prefix) {
    public static Network of(InetAddress address, int prefix) {
        if (prefix == Integer.SIZE && address instanceof Inet4Address) {
            return new Network(address, prefix);
        }
        byte[] bytes = address.getAddress();
        for (int i = prefix / 8; i < bytes.length; i++) {
            bytes[i] &= (byte) (i == prefix / 8 ? 0xff00 >> (prefix % 8) : 0);
        }
        try {
            return new Network(InetAddress.getByAddress(bytes), prefix);
        } catch (UnknownHostException e) {
            throw new IllegalStateException("an address has 4 or 16 bytes", e);
        }
    }

    /** The range of this one address. */
    public static Network of(InetAddress address) {
        return of(address, address.getAddress().length * 8);
    }

    @Override
    public String toString() {
        return NetUtil.toAddressString(base) + "/" + prefix;
    }
}
