package dev.ctouchfleet.protocol.codec;

import java.util.List;

/**
 * Finds replies in a stream of bytes that may be cut anywhere and hold junk or an echo of our own
 * requests. It keeps at most one frame's worth of bytes. Not thread-safe: one per connection.
 */
public interface Decoder {
  /** The replies that these bytes complete, in order. */
  List<Reply> feed(byte[] bytes);
}
