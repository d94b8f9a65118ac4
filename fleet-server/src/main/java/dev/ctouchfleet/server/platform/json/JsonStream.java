package dev.ctouchfleet.server.platform.json;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** JSON that is written piece by piece as its reader takes it, and so is never whole in memory. */
public final class JsonStream {
  private static final int PIECE = 32 * 1024;

  private final List<Flux<byte[]>> parts = new ArrayList<>();
  private boolean hasFields;

  /** An object that starts with these fields. */
  public JsonStream(ObjectNode head) {
    String whole = Json.text(head);
    parts.add(text(whole.substring(0, whole.length() - 1)));
    hasFields = !head.isEmpty();
  }

  /** Adds a list. {@code name} must be our own, not a user's. */
  public JsonStream list(String name, Flux<? extends JsonNode> items) {
    parts.add(text((hasFields ? ",\"" : "\"") + name + "\":["));
    parts.add(
        items
            .map(Json::text)
            .index(
                (index, item) ->
                    (index == 0 ? item : "," + item).getBytes(StandardCharsets.UTF_8)));
    parts.add(text("]"));
    hasFields = true;
    return this;
  }

  public <T> JsonStream list(
      String name, Iterable<T> items, Function<? super T, ? extends JsonNode> write) {
    return list(name, Flux.fromIterable(items).map(write));
  }

  public Flux<byte[]> pieces() {
    return pieces("", "");
  }

  /** With text before and after the object. */
  public Flux<byte[]> pieces(String before, String after) {
    Flux<byte[]> scraps = Flux.concat(text(before), Flux.concat(parts), text("}" + after));
    return Flux.defer(
        () -> {
          ByteArrayOutputStream piece = new ByteArrayOutputStream();
          return scraps
              .<byte[]>handle(
                  (scrap, sink) -> {
                    piece.writeBytes(scrap);
                    if (piece.size() >= PIECE) {
                      sink.next(piece.toByteArray());
                      piece.reset();
                    }
                  })
              .concatWith(Mono.fromSupplier(piece::toByteArray).filter(rest -> rest.length > 0));
        });
  }

  private static Flux<byte[]> text(String text) {
    return Flux.just(text.getBytes(StandardCharsets.UTF_8));
  }
}
