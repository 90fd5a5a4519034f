package io.r2d.gateway.internal.tls;

import java.io.ByteArrayOutputStream;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;

/** Decodes the private half of a known public key. */
final class PrivateKeys {
    private static final Map<String, String> SIGNATURES =
            Map.of("RSA", "SHA256withRSA", "EC", "SHA256withECDSA", "EdDSA", "EdDSA");
    private static final int INTEGER = 0x02;
    private static final int OCTET_STRING = 0x04;
    private static final int SEQUENCE = 0x30;
    private static final int LONG_FORM = 0x80;

    private PrivateKeys() {}

    static PrivateKey decode(byte[] der, boolean isPkcs8, PublicKey half) throws PemException {
        String algorithm = SIGNATURES.get(half.getAlgorithm());
        if (algorithm == null) {
            throw new PemException("is for a certificate of type " + half.getAlgorithm() + "; use RSA, EC or EdDSA");
        }
        String mismatch = "does not match the first certificate in cert";
        try {
            PrivateKey key = KeyFactory.getInstance(half.getAlgorithm())
                    .generatePrivate(new PKCS8EncodedKeySpec(isPkcs8 ? der : wrap(der, half.getEncoded())));
            Signature signer = Signature.getInstance(algorithm);
            signer.initSign(key);
            signer.update(half.getEncoded());
            Signature verifier = Signature.getInstance(algorithm);
            verifier.initVerify(half);
            verifier.update(half.getEncoded());
            if (verifier.verify(signer.sign())) {
                return key;
            }
            throw new PemException(mismatch);
        } catch (GeneralSecurityException e) {
            throw new PemException(mismatch + ", is damaged, or is on a curve other than P-256, P-384 and P-521");
        }
    }

    /** PKCS #8 is a PKCS #1 or SEC 1 key behind the AlgorithmIdentifier that its public half begins with (RFC 5958). */
    private static byte[] wrap(byte[] key, byte[] publicKeyInfo) {
        int at = 2 + (publicKeyInfo[1] < 0 ? publicKeyInfo[1] & 0x7f : 0);
        byte[] algorithm = Arrays.copyOfRange(publicKeyInfo, at, at + 2 + (publicKeyInfo[at + 1] & 0xff));
        return element(SEQUENCE, element(INTEGER, new byte[1]), algorithm, element(OCTET_STRING, key));
    }

    private static byte[] element(int tag, byte[]... parts) {
        int length = Stream.of(parts).mapToInt(part -> part.length).sum();
        int digits = length < LONG_FORM ? 0 : Integer.BYTES - Integer.numberOfLeadingZeros(length) / Byte.SIZE;
        ByteArrayOutputStream der = new ByteArrayOutputStream();
        der.write(tag);
        der.write(digits == 0 ? length : LONG_FORM | digits);
        for (int i = digits - 1; i >= 0; i--) {
            der.write(length >> (i * Byte.SIZE));
        }
        Stream.of(parts).forEach(der::writeBytes);
        return der.toByteArray();
    }
}
