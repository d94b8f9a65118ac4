package dev.ctouchfleet.server.feature.inventory;

import dev.ctouchfleet.protocol.Address;
import dev.ctouchfleet.protocol.HostPort;
import dev.ctouchfleet.protocol.Mac;
import dev.ctouchfleet.protocol.Model;
import dev.ctouchfleet.protocol.Models;
import dev.ctouchfleet.protocol.Setting;
import dev.ctouchfleet.protocol.line.DisplaySpec;
import dev.ctouchfleet.server.platform.config.Document;
import dev.ctouchfleet.server.platform.config.DocumentKind;
import dev.ctouchfleet.server.platform.http.Grant;
import dev.ctouchfleet.server.platform.json.Json;
import dev.ctouchfleet.server.platform.json.JsonInput;
import dev.ctouchfleet.server.platform.json.Labels;
import dev.ctouchfleet.server.platform.json.Problem;
import dev.ctouchfleet.server.platform.runtime.Heap;
import dev.ctouchfleet.tcp.WakeOnLan;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/**
 * A display as its user listed it.
 *
 * @param watts what it draws while on, for the usage report
 * @param keepsPassword whether its password was left out, and so is that of the entry it replaces
 */
public record DisplayEntry(
    String id,
    String name,
    DisplaySpec spec,
    List<String> groups,
    @Nullable String site,
    @Nullable Integer watts,
    boolean keepsPassword)
    implements Document {
  private static final int MOST = (int) Math.min(100_000, Heap.scaled(10_000));

  public DisplayEntry(
      String id,
      String name,
      DisplaySpec spec,
      List<String> groups,
      @Nullable String site,
      @Nullable Integer watts) {
    this(id, name, spec, groups, site, watts, false);
  }

  public static DocumentKind<DisplayEntry> kind(Models models) {
    return new DocumentKind<>(
            DisplayEntry.class, "display", "displays", (id, fields) -> read(id, fields, models))
        .atMost(MOST);
  }

  private static DisplayEntry read(String id, JsonInput fields, Models models) {
    fields.fields(
        "name",
        "model",
        "address",
        "setId",
        "groups",
        "mac",
        "wakeAddress",
        "site",
        "watts",
        "password");
    if (id.equalsIgnoreCase("all")) {
      throw Problem.invalid("id", "\"all\" means every display; choose another id");
    }
    Model model = fields.get("model").as(models::get);
    Address address = fields.get("address").as(text -> Address.parse(text, model));
    int setId = fields.find("setId").map(field -> setId(field, model)).orElse(1);
    Mac mac = fields.find("mac").map(field -> field.as(Mac::parse)).orElse(null);
    HostPort wakeAddress =
        fields
            .find("wakeAddress")
            .map(field -> field.as(text -> HostPort.parse(text, WakeOnLan.PORT)))
            .orElse(null);
    DisplaySpec spec =
        fields
            .get("address")
            .blame(
                () ->
                    DisplaySpec.of(model, address, setId)
                        .withMac(mac)
                        .withWakeAddress(wakeAddress));
    return new DisplayEntry(
        id,
        fields.find("name").map(JsonInput::text).filter(name -> !name.isEmpty()).orElse(id),
        fields.find("password").map(field -> field.as(spec::withPassword)).orElse(spec),
        fields.find("groups").map(Labels::groups).orElse(List.of()),
        fields.find("site").map(field -> field.as(Labels::site)).orElse(null),
        fields.find("watts").map(field -> field.integer(1, 5_000)).orElse(null),
        model.dialect().greets() && !fields.node().has("password"));
  }

  public boolean isIn(String group) {
    return groups.stream().anyMatch(group::equalsIgnoreCase);
  }

  /** Whether someone with these rights may command it. */
  public boolean isWithin(Grant grant) {
    return grant.groups().isEmpty() || grant.groups().stream().anyMatch(this::isIn);
  }

  /** Whether it is reached at its own network port, and so shares no cable or gateway. */
  public boolean usesOwnPort() {
    return spec.address() instanceof Address.Tcp;
  }

  /** On a cable, set ID 0 is obeyed and never answered. */
  public boolean isMute() {
    return spec.setId() == 0 && !usesOwnPort() && model().reads(Setting.POWER);
  }

  public Model model() {
    return spec.model();
  }

  public DisplayEntry at(Address address) {
    return new DisplayEntry(id, name, spec.withAddress(address), groups, site, watts);
  }

  @Override
  public Document replacing(Document earlier) {
    return keepsPassword && earlier instanceof DisplayEntry old
        ? new DisplayEntry(id, name, spec.withPassword(old.spec.password()), groups, site, watts)
        : this;
  }

  @Override
  public List<String> secretsReplacing(Document earlier) {
    String old = earlier instanceof DisplayEntry entry ? entry.spec.password() : "";
    boolean replaced = !old.isEmpty() && !spec.password().isEmpty() && !old.equals(spec.password());
    return replaced ? List.of("password") : List.of();
  }

  @Override
  public ObjectNode toStoredJson() {
    return model().dialect().greets()
        ? toExportedJson().put("password", spec.password())
        : toExportedJson();
  }

  @Override
  public ObjectNode toJson() {
    ObjectNode json = Json.object().put("id", id).setAll(toExportedJson());
    return spec.password().isEmpty() ? json : json.put("hasPassword", true);
  }

  @Override
  public ObjectNode toExportedJson() {
    ObjectNode json =
        Json.object()
            .put("name", name)
            .put("model", spec.model().id())
            .put("address", spec.address().toString())
            .put("setId", spec.setId());
    json.set("groups", Json.texts(groups));
    Json.putIfPresent(json, "mac", spec.mac());
    Json.putIfPresent(json, "wakeAddress", spec.wakeAddress());
    Json.putIfPresent(json, "site", site);
    return watts == null ? json : json.put("watts", watts);
  }

  private static int setId(JsonInput field, Model model) {
    int setId = field.integer(0, 255);
    Optional<String> wrong = model.dialect().whyNotSetId(setId);
    if (wrong.isPresent()) {
      throw field.invalid(wrong.get());
    }
    return setId;
  }
}
