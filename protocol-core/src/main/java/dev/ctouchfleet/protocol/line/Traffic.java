package dev.ctouchfleet.protocol.line;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import dev.ctouchfleet.protocol.Model;
import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.codec.Reply;
import dev.ctouchfleet.protocol.codec.Request;
import java.util.List;
import java.util.stream.Collectors;

/** What passed on a line, apart from when and where, and its meaning in words. Immutable. */
sealed interface Traffic {
  WireEvent.Direction direction();

  byte[] bytes();

  /** {@code displays} are those on the line. */
  String meaning(List<DisplaySpec> displays);

  record Sent(Request request, Model model) implements Traffic {
    @Override
    public WireEvent.Direction direction() {
      return WireEvent.Direction.SENT;
    }

    @Override
    public byte[] bytes() {
      return model.dialect().encode(request);
    }

    @Override
    public String meaning(List<DisplaySpec> displays) {
      String what =
          switch (request.kind()) {
            case READ ->
                "get "
                    + model
                        .settingOf(request)
                        .map(Setting::toString)
                        .orElse(model.dialect().spellCommand(request.command()));
            case SET -> "set " + describeValue(request, model);
            case KEY -> "press " + model.keys().value(request.data());
          };
      return "ID " + request.setId() + ": " + what;
    }
  }

  /** {@code octets} has a character for each byte. */
  record Received(String octets, List<Reply> replies) implements Traffic {
    private static final int LONGEST_CHUNK = 64;
    private static final int MOST_REPLIES = 10;

    static Received startOf(byte[] bytes, List<Reply> replies) {
      return new Received(
          new String(bytes, 0, Math.min(bytes.length, LONGEST_CHUNK), ISO_8859_1),
          List.copyOf(replies.size() > MOST_REPLIES ? replies.subList(0, MOST_REPLIES) : replies));
    }

    @Override
    public WireEvent.Direction direction() {
      return WireEvent.Direction.RECEIVED;
    }

    @Override
    public byte[] bytes() {
      return octets.getBytes(ISO_8859_1);
    }

    @Override
    public String meaning(List<DisplaySpec> displays) {
      return replies.isEmpty()
          ? "no whole reply"
          : replies.stream()
              .map(reply -> describe(reply, displays))
              .collect(Collectors.joining("; "));
    }
  }

  record Note(String text) implements Traffic {
    @Override
    public WireEvent.Direction direction() {
      return WireEvent.Direction.NOTE;
    }

    @Override
    public byte[] bytes() {
      return new byte[0];
    }

    @Override
    public String meaning(List<DisplaySpec> displays) {
      return text;
    }
  }

  private static String describe(Reply reply, List<DisplaySpec> displays) {
    String what =
        displays.stream()
            .filter(display -> display.setId() == reply.setId() || display.setId() == 0)
            .findFirst()
            .map(DisplaySpec::model)
            .map(model -> describe(reply, model))
            .orElse("a display that is not listed on this line");
    return "ID " + reply.setId() + ": " + what;
  }

  private static String describe(Reply reply, Model model) {
    if (!reply.accepted()) {
      return model.dialect().explain(reply);
    }
    if (reply.data() == Reply.UNNAMED) {
      return reply.isBare()
          ? "acknowledged"
          : model.dialect().spellCommand(reply.command()) + " " + reply.text();
    }
    if (reply.command() == model.keys().command()) {
      return "pressed " + model.keys().value(reply.data());
    }
    return describeValue(
        new Request(Request.Kind.READ, reply.setId(), reply.command(), reply.data()), model);
  }

  private static String describeValue(Request about, Model model) {
    int data = about.data();
    return model
        .settingOf(about)
        .map(setting -> setting + " " + requireNonNull(model.controls().get(setting)).value(data))
        .orElse("command 0x%02x, data 0x%02x".formatted(about.command(), data));
  }
}
