package dev.ctouchfleet.server.feature.goal;

import dev.ctouchfleet.protocol.Names;
import dev.ctouchfleet.server.platform.json.Json;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * What has happened to one step of a run on one display: the facts from which {@link Goals} works.
 *
 * @param opens when its window opened, or is expected to once it is no longer held
 * @param job the last job that carried it
 * @param position its place in that job, until the job has dealt with it
 * @param at when it was last tried, or got its final mark
 * @param inDoubt whether the display has failed to answer while it may have been on, after which
 *     silence proves nothing
 */
record Progress(
    Mark mark,
    Instant opens,
    long job,
    int position,
    int tries,
    Instant at,
    boolean inDoubt,
    String reason) {
  private static final int DEALT_WITH = -1;
  private static final Duration FIRST_BACKOFF = Duration.ofSeconds(2);

  /** The pause between tries grows until this many would fill the window. */
  private static final int TRIES_PER_WINDOW = 15;

  enum Mark {
    OPEN(Goal.State.PENDING),
    HELD(Goal.State.HELD),
    MET(Goal.State.MET),
    /** It was kept back until its time was up, overruled or withdrawn. */
    LEFT(Goal.State.HELD),
    FAILED(Goal.State.FAILED),
    /**
     * It failed, but the display has since been seen that way, or been asked for something else.
     */
    OUTDATED(Goal.State.FAILED),
    /** There is nothing to want: it is a wait, or a later step has made it pointless. */
    MOOT(Goal.State.MET);

    final Goal.State state;

    Mark(Goal.State state) {
      this.state = state;
    }
  }

  static Progress begun(Instant planned, long job, int position) {
    return new Progress(Mark.OPEN, planned, job, position, 0, planned, false, "");
  }

  boolean isFinal() {
    return mark != Mark.OPEN && mark != Mark.HELD;
  }

  boolean isUnderWay() {
    return position != DEALT_WITH;
  }

  boolean wasMetWithin(Duration time, Instant now) {
    return mark == Mark.MET && now.isBefore(at.plus(time));
  }

  Instant notBefore(Duration window) {
    Duration longest = window.dividedBy(TRIES_PER_WINDOW).plus(FIRST_BACKOFF);
    return tries == 0
        ? Instant.MIN
        : at.plus(
            Collections.min(
                List.of(FIRST_BACKOFF.multipliedBy(1L << Math.min(tries - 1, 20)), longest)));
  }

  Progress carriedBy(long retry, int place) {
    return new Progress(mark, opens, retry, place, tries, at, inDoubt, reason);
  }

  Progress missed(String why, boolean doubt, Instant now) {
    return new Progress(mark, opens, job, DEALT_WITH, tries + 1, now, inDoubt || doubt, why);
  }

  /** After a hold everything starts afresh. */
  Progress held(Instant until, String why) {
    return new Progress(Mark.HELD, until, job, position, 0, at, false, why);
  }

  Progress released(Instant since) {
    return new Progress(Mark.OPEN, since, job, position, 0, at, false, "");
  }

  Progress ended(Mark last, String why, Instant now) {
    return new Progress(last, opens, 0, DEALT_WITH, 0, now, false, why);
  }

  ObjectNode toJson() {
    return Json.object()
        .put("mark", Names.of(mark))
        .put("opens", opens.toEpochMilli())
        .put("job", job)
        .put("position", position)
        .put("tries", tries)
        .put("at", at.toEpochMilli())
        .put("inDoubt", inDoubt)
        .put("reason", reason);
  }

  /**
   * What is missing, as in rows from an upgrade, is as for a step that no job has yet been given.
   */
  static Progress read(JsonNode json, Instant planned) {
    return new Progress(
        Names.parse(Mark.class, "mark", json.path("mark").asString("open")),
        Instant.ofEpochMilli(json.path("opens").asLong(planned.toEpochMilli())),
        json.path("job").asLong(0),
        json.path("position").asInt(DEALT_WITH),
        json.path("tries").asInt(0),
        Instant.ofEpochMilli(json.path("at").asLong(0)),
        json.path("inDoubt").asBoolean(false),
        json.path("reason").asString(""));
  }
}
