package io.r2d.harness.internal.aka;

import static io.r2d.harness.internal.aka.Primitives.BLOCK;
import static io.r2d.harness.internal.aka.Primitives.bytes;
import static io.r2d.harness.internal.aka.Primitives.hmac;
import static io.r2d.harness.internal.aka.Primitives.join;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Arrays.copyOfRange;

import java.security.MessageDigest;
import java.util.Arrays;
import javax.crypto.Cipher;

/** The keys of one authentication, and the attributes that they protect a packet with. */
record Keys(Method method, byte[] encryption, byte[] authentication, byte[] session) {
    private static final int CK_IK_PRIME = 0x20;

    /** Only AKA' binds its keys to the network's name. */
    static Keys derive(Method method, byte[] identity, Quintet quintet, byte[] network) {
        return method == Method.AKA
                ? ofMasterKey(Primitives.digest(method.digest, join(identity, quintet.ik(), quintet.ck())))
                : prime(identity, quintet, network);
    }

    /** RFC 4187 section 7. */
    static Keys ofMasterKey(byte[] masterKey) {
        byte[] all = Fips186.stretch(masterKey, 96);
        return new Keys(Method.AKA, copyOfRange(all, 0, 16), copyOfRange(all, 16, 32), copyOfRange(all, 32, 96));
    }

    /** CK' and IK' by TS 33.402 annex A.2, then RFC 5448 sections 3.3 and 3.4. */
    private static Keys prime(byte[] identity, Quintet quintet, byte[] network) {
        Method method = Method.AKA_PRIME;
        byte[] concealed = Arrays.copyOf(quintet.autn(), Milenage.SQN);
        byte[] ckIk = hmac(
                method.hmac,
                join(quintet.ck(), quintet.ik()),
                join(bytes(CK_IK_PRIME, 1), network, bytes(network.length, 2), concealed, bytes(concealed.length, 2)));
        byte[] ikCk = join(copyOfRange(ckIk, 16, 32), copyOfRange(ckIk, 0, 16));
        byte[] all = At.NONE;
        byte[] block = At.NONE;
        for (int round = 1; all.length < 144; round++) {
            block = hmac(method.hmac, ikCk, join(block, "EAP-AKA'".getBytes(UTF_8), identity, bytes(round, 1)));
            all = join(all, block);
        }
        return new Keys(method, copyOfRange(all, 0, 16), copyOfRange(all, 16, 48), copyOfRange(all, 80, 144));
    }

    /** Adds AT_MAC (RFC 4187 section 10.15). */
    Eap sign(Eap packet) {
        return packet.with(At.MAC.of(
                0, mac(packet.with(At.MAC.of(0, new byte[BLOCK])).bytes())));
    }

    /** The attributes of a packet whose AT_MAC is right. */
    Attributes verify(Eap packet) throws AkaException {
        Attributes attributes = packet.attributes();
        byte[] claimed = attributes.body(At.MAC, BLOCK);
        byte[] blanked = packet.bytes();
        int at = attributes.offset(At.MAC) + At.WORD;
        Arrays.fill(blanked, at, at + BLOCK, (byte) 0);
        if (!MessageDigest.isEqual(mac(blanked), claimed)) {
            throw new AkaException("AT_MAC is wrong");
        }
        return attributes;
    }

    /** AT_IV and AT_ENCR_DATA around these attributes (RFC 4187 section 10.12). */
    byte[] encrypt(byte[] iv, byte[] attributes) {
        int gap = -attributes.length & (BLOCK - 1);
        byte[] padded = gap == 0 ? attributes : join(attributes, At.PADDING.of(new byte[gap - 2]));
        return join(At.IV.of(0, iv), At.ENCR_DATA.of(0, Primitives.aes(Cipher.ENCRYPT_MODE, encryption, iv, padded)));
    }

    /** What is inside AT_ENCR_DATA; nothing if there is none. */
    Attributes decrypt(Attributes outer) throws AkaException {
        if (!outer.has(At.ENCR_DATA)) {
            return new Attributes(At.NONE, 0);
        }
        byte[] hidden = outer.body(At.ENCR_DATA);
        if (hidden.length % BLOCK != 0) {
            throw new AkaException("AT_ENCR_DATA is not whole blocks");
        }
        Attributes inner =
                new Attributes(Primitives.aes(Cipher.DECRYPT_MODE, encryption, outer.body(At.IV, BLOCK), hidden), 0);
        byte[] padding = inner.has(At.PADDING) ? inner.value(At.PADDING) : At.NONE;
        if (!Arrays.equals(padding, new byte[padding.length])) {
            throw new AkaException("AT_PADDING is not zeros");
        }
        return inner;
    }

    private byte[] mac(byte[] packet) {
        return Arrays.copyOf(hmac(method.hmac, authentication, packet), BLOCK);
    }
}
