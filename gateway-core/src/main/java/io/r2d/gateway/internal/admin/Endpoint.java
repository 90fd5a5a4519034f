package io.r2d.gateway.internal.admin;

import io.netty.handler.codec.http.HttpMethod;

/** One admin route. */
record Endpoint(HttpMethod method, String path, Access access, Handler handler) {
    /** What a route gives away or does, from which {@link Guard} knows who may call it. */
    enum Access {
        PROBE,
        /** The page's own files, which hold no data. */
        PAGE,
        READ,
        CHANGE
    }

    /** Except for a probe it runs on a worker thread, and may block. */
    interface Handler {
        Response handle(Query query) throws Refusal;
    }

    static Endpoint get(String path, Access access, Handler handler) {
        return new Endpoint(HttpMethod.GET, path, access, handler);
    }

    static Endpoint post(String path, Handler handler) {
        return new Endpoint(HttpMethod.POST, path, Access.CHANGE, handler);
    }
}
