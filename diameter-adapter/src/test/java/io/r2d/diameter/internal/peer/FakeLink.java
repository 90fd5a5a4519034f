package io.r2d.diameter.internal.peer;

import io.netty.util.NetUtil;
import io.r2d.diameter.internal.message.Message;
import io.r2d.diameter.internal.message.MessageCodec;
import io.r2d.diameter.internal.message.MessageCodec.Decoded;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;

/** A link whose other end is the test. */
final class FakeLink implements Link {
    final List<Message> sent = new ArrayList<>();
    final InetSocketAddress dialled;
    boolean closed;

    private Owner owner;
    private int room = Integer.MAX_VALUE;

    FakeLink(InetSocketAddress dialled, Owner owner) {
        this.dialled = dialled;
        this.owner = owner;
    }

    FakeLink connect() {
        owner.connected(this);
        return this;
    }

    FakeLink receive(Message message) {
        return receive(MessageCodec.encode(message));
    }

    FakeLink receive(byte[] frame) {
        Decoded decoded = MessageCodec.decode(frame);
        owner.received(this, decoded);
        return this;
    }

    void drop() {
        closed = true;
        owner.closed(this, "reset");
    }

    /** Makes the link writable for so many messages. */
    void allow(int messages) {
        room = messages;
        if (messages > 0) {
            owner.writable(this);
        }
    }

    Message last() {
        return sent.get(sent.size() - 1);
    }

    List<String> names() {
        return sent.stream().map(Message::name).toList();
    }

    @Override
    public void handTo(Owner other) {
        owner = other;
    }

    @Override
    public void send(Message message) {
        if (!closed) {
            room--;
            sent.add(message);
        }
    }

    @Override
    public boolean isWritable() {
        return room > 0;
    }

    @Override
    public void close() {
        closed = true;
    }

    @Override
    public InetAddress localAddress() {
        return NetUtil.createInetAddressFromIpAddressString("198.51.100.1");
    }

    @Override
    public String remote() {
        return "198.51.100.5";
    }

    @Override
    public List<X509Certificate> certificates() {
        return List.of();
    }
}
