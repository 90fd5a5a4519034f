package io.r2d.harness.internal.aka;

/** An authentication vector (TS 33.102 section 6.3.2): the challenge, the network's proof, the response and two keys. */
public record Quintet(byte[] rand, byte[] autn, byte[] res, byte[] ck, byte[] ik) {}
