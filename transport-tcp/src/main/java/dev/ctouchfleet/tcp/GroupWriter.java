package dev.ctouchfleet.tcp;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.EventLoop;
import java.util.ArrayDeque;
import java.util.Queue;

/**
 * Writes to the sockets of one event loop, and flushes them in groups: when a group is full, or
 * when the loop has run the tasks that were waiting. A broadcast is quicker if its system calls
 * come back to back, and a lone request waits for no timer.
 */
final class GroupWriter {
  private static final int GROUP = 64;

  private final EventLoop loop;
  private final Queue<Channel> unflushed = new ArrayDeque<>(GROUP);

  GroupWriter(EventLoop loop) {
    this.loop = loop;
  }

  ChannelFuture write(Channel channel, ByteBuf bytes) {
    if (!loop.inEventLoop()) {
      return channel.writeAndFlush(bytes);
    }
    ChannelFuture written = channel.write(bytes);
    unflushed.add(channel);
    if (unflushed.size() == 1) {
      loop.execute(this::flush);
    } else if (unflushed.size() >= GROUP) {
      flush();
    }
    return written;
  }

  private void flush() {
    while (!unflushed.isEmpty()) {
      unflushed.remove().flush();
    }
  }
}
