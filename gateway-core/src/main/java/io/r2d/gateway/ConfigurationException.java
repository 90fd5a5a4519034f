package io.r2d.gateway;

/** A configuration that cannot be used. The message names file, line and key, and never contains a secret. */
public final class ConfigurationException extends Exception {
    public ConfigurationException(String message) {
        super(message);
    }
}
