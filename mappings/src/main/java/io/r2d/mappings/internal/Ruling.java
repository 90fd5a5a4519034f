package io.r2d.mappings.internal;

import io.r2d.diameter.internal.message.Avp;
import io.r2d.diameter.internal.message.Result;
import java.util.List;

/** A RADIUS server's reply as Diameter: the result, and the AVPs that go with it. */
public record Ruling(Result result, List<Avp> avps, List<Note> notes) {}
