package dev.ctouchfleet.server.job;

import dev.ctouchfleet.protocol.Step;
import dev.ctouchfleet.server.inventory.Target;
import java.util.List;
import java.util.OptionalLong;

/**
 * Steps for a target, and who wants them.
 *
 * @param by a user's or token's name, or the id of a schedule or policy
 * @param retryOf the job whose failures this one repeats
 */
public record JobRequest(
    Origin origin, String by, Target target, List<Step> steps, OptionalLong retryOf) {
  public JobRequest(Origin origin, String by, Target target, List<Step> steps) {
    this(origin, by, target, steps, OptionalLong.empty());
  }
}
