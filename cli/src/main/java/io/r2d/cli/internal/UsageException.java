package io.r2d.cli.internal;

/** Input that the user must correct. Exits with status 2. */
final class UsageException extends Exception {
    UsageException(String message) {
        super(message);
    }
}
