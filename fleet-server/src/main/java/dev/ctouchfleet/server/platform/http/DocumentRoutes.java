package dev.ctouchfleet.server.platform.http;

import dev.ctouchfleet.server.platform.config.ConfigEdit;
import dev.ctouchfleet.server.platform.config.ConfigStore;
import dev.ctouchfleet.server.platform.config.Configuration;
import dev.ctouchfleet.server.platform.config.Document;
import dev.ctouchfleet.server.platform.config.DocumentKind;
import dev.ctouchfleet.server.platform.config.UnreadableDocument;
import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.json.JsonInput;
import dev.ctouchfleet.server.platform.json.Problem;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import reactor.core.publisher.Mono;
import tools.jackson.databind.node.ObjectNode;

/** {@code GET}, {@code PUT} and {@code DELETE}, alike for every kind of document. */
public final class DocumentRoutes<T extends Document> {
  /** Looks up whatever it takes to show some documents, and gives the way to show each. */
  public interface View<T> {
    Mono<Function<T, ObjectNode>> prepare(List<T> documents);
  }

  private final ConfigStore config;
  private final DocumentKind<T> kind;
  private final View<T> view;
  private final Map<String, BiFunction<Configuration, JsonInput, List<T>>> choices =
      new LinkedHashMap<>();

  public DocumentRoutes(ConfigStore config, Class<T> type) {
    this(config, type, Document::toJson);
  }

  public DocumentRoutes(ConfigStore config, Class<T> type, Function<T, ObjectNode> view) {
    this(config, config.kind(type), documents -> Mono.just(view));
  }

  public DocumentRoutes(ConfigStore config, DocumentKind<T> kind, View<T> view) {
    this.config = config;
    this.kind = kind;
    this.view = view;
  }

  /** Gives the list a query parameter, with which it has only what {@code choose} gives. */
  public DocumentRoutes<T> chosenBy(
      String parameter, BiFunction<Configuration, JsonInput, List<T>> choose) {
    choices.put(parameter, choose);
    return this;
  }

  /** All four routes, of which an admin may use those that write. */
  public void register(Routes routes, String... moreFlags) {
    addReads(routes);
    declareDelete(routes, Role.ADMIN).flags(moreFlags).to(this::delete);
    declarePut(routes, Role.ADMIN).flags(moreFlags).to(this::put);
  }

  public void addReads(Routes routes) {
    Role reader = kind.audience() == DocumentKind.Audience.VIEWERS ? Role.VIEWER : Role.ADMIN;
    routes
        .api("GET /" + kind.plural(), reader)
        .query(choices.keySet().toArray(String[]::new))
        .costly()
        .to(this::list);
    routes.api("GET " + one(), reader).to(call -> get(call.id()));
  }

  public Routes.Declaration declarePut(Routes routes, Role least) {
    return routes.api("PUT " + one(), least).flags("dryRun");
  }

  public Routes.Declaration declareDelete(Routes routes, Role least) {
    return routes.api("DELETE " + one(), least).flags("dryRun");
  }

  /** The document in a request's body. */
  public T read(HttpCall call) {
    return kind.read(call.id(), call.input());
  }

  /**
   * Saves what {@code make} gives for the latest configuration, if the request's preconditions
   * hold: 201 if it is new, else 200.
   */
  public Mono<Response> save(HttpCall call, Function<Configuration, T> make) {
    return saveAndShow(call, make, edit -> {}, this::show);
  }

  /** The same, with an answer of its own. */
  public Mono<Response> save(
      HttpCall call, Function<Configuration, T> make, Function<T, ObjectNode> answer) {
    return save(call, make, edit -> {}, answer);
  }

  /** The same, where {@code also} adds to the edit. */
  public Mono<Response> save(
      HttpCall call,
      Function<Configuration, T> make,
      Consumer<ConfigEdit> also,
      Function<T, ObjectNode> answer) {
    return saveAndShow(call, make, also, answer.andThen(Mono::just));
  }

  /** One document, as {@code GET} gives it. */
  public Mono<ObjectNode> show(T document) {
    return view.prepare(List.of(document)).map(write -> write.apply(document));
  }

  private Mono<Response> saveAndShow(
      HttpCall call,
      Function<Configuration, T> make,
      Consumer<ConfigEdit> also,
      Function<T, Mono<ObjectNode>> answer) {
    return config
        .edit(
            call.editor(),
            edit -> {
              requireAsExpected(call, edit.before());
              also.accept(edit.put(make.apply(edit.before())));
            })
        .zipWhen(
            edited -> answer.apply(kind.in(edited.after(), call.id())),
            (edited, shown) -> {
              boolean created =
                  edited.changes().stream()
                      .anyMatch(
                          change ->
                              change.before() == null && kind.type().isInstance(change.subject()));
              Response saved = Response.json(created ? 201 : 200, edited.addWarningsTo(shown));
              return call.flag("dryRun") ? saved : tagged(saved, edited.after(), call.id());
            });
  }

  public Mono<Response> delete(HttpCall call) {
    return delete(call, (edit, document) -> {});
  }

  /** 204, or 200 with the warnings. {@code also} may add to the edit, or throw to refuse it. */
  public Mono<Response> delete(HttpCall call, BiConsumer<ConfigEdit, T> also) {
    return config
        .edit(
            call.editor(),
            edit -> {
              Optional<UnreadableDocument> unreadable =
                  edit.before().unreadable(kind.type(), call.id());
              if (unreadable.isPresent()) {
                edit.discard(unreadable.get());
              } else {
                T document = kind.in(edit.before(), call.id());
                also.accept(edit.remove(document), document);
              }
              requireAsExpected(call, edit.before());
            })
        .map(
            edited ->
                edited.warnings().isEmpty()
                    ? Response.empty()
                    : Response.json(edited.addWarningsTo(Json.object())));
  }

  /** Nobody can tell whose displays an unreadable document is about, so it is left to an admin. */
  private void requireAsExpected(HttpCall call, Configuration before) {
    Optional<UnreadableDocument> unreadable = before.unreadable(kind.type(), call.id());
    if (unreadable.isPresent() && call.caller().grant().role() != Role.ADMIN) {
      throw new Problem(403, unreadable.get() + "; only an admin can replace or delete it");
    }
    Preconditions.require(
        call,
        "%s \"%s\"".formatted(kind.singular(), call.id()),
        before.tag(kind.type(), call.id()));
  }

  private Mono<Response> list(HttpCall call) {
    List<T> documents = listed(call);
    return view.prepare(documents).map(write -> Response.items(documents, write));
  }

  private List<T> listed(HttpCall call) {
    Configuration current = config.current();
    return choices.entrySet().stream()
        .flatMap(
            choice ->
                call
                    .query(choice.getKey())
                    .map(value -> choice.getValue().apply(current, value))
                    .stream())
        .findFirst()
        .orElseGet(() -> current.all(kind.type()));
  }

  private Mono<Response> get(String id) {
    Configuration current = config.current();
    return show(kind.in(current, id)).map(shown -> tagged(Response.json(shown), current, id));
  }

  private Response tagged(Response answer, Configuration from, String id) {
    return answer.with("ETag", from.tag(kind.type(), id).orElseThrow());
  }

  private Mono<Response> put(HttpCall call) {
    T document = read(call);
    return save(call, before -> document);
  }

  private String one() {
    return "/" + kind.plural() + "/{id}";
  }
}
