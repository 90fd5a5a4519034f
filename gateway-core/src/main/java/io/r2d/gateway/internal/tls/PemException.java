package io.r2d.gateway.internal.tls;

/** A file that will not do. The message follows the file's name, and quotes nothing from it. */
public final class PemException extends Exception {
    PemException(String message) {
        super(message);
    }
}
