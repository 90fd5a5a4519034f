package io.r2d.radius.internal.dictionary;

/** How an attribute's bytes are written as text. */
public enum ValueType {
    STRING,
    OCTETS,
    INTEGER,
    DATE,
    IPADDR,
    IPV6ADDR,
    IPV6PREFIX,
    IFID
}
