package dev.ctouchfleet.server.feature.goal;

import dev.ctouchfleet.server.feature.inventory.DisplayEntry;
import dev.ctouchfleet.server.feature.inventory.Inventory;
import dev.ctouchfleet.server.feature.inventory.Target;
import dev.ctouchfleet.server.feature.job.Job;
import dev.ctouchfleet.server.feature.job.JobFeature;
import dev.ctouchfleet.server.feature.job.JobRequest;
import dev.ctouchfleet.server.feature.job.Origin;
import dev.ctouchfleet.server.feature.job.StepEvent;
import dev.ctouchfleet.server.feature.policy.Policies;
import dev.ctouchfleet.server.feature.policy.Policy;
import dev.ctouchfleet.server.feature.status.StatusFeature;
import dev.ctouchfleet.server.platform.Platform;
import dev.ctouchfleet.server.platform.config.ConfigStore;
import dev.ctouchfleet.server.platform.config.Configuration;
import dev.ctouchfleet.server.platform.runtime.BackgroundLoop;
import dev.ctouchfleet.server.platform.store.Sql;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * The one loop that compares the goals of this node's displays with what is known of them, and
 * submits jobs for the difference. It acts on the state as it stands, not on what woke it.
 */
final class Reconciler {
  /** So that the finds of one poll make one job. */
  private static final Duration GATHER = Duration.ofMillis(100);

  /** A policy's window opens, and a lost display comes back, without anything to announce it. */
  private static final Duration WATCHFUL = Duration.ofSeconds(4);

  private static final Duration PATIENT = Duration.ofMinutes(1);
  private static final Duration AT_REST = Duration.ofHours(1);

  /** What has happened to jobs since the last pass. */
  private record News(List<StepEvent> events, Set<Long> cancelled) {}

  private final Platform platform;
  private final StatusFeature status;
  private final JobFeature jobs;
  private final TrackedRunTable table;
  private final SiteRuns siteRuns;
  private final Lulls lulls;
  private final PolicyCorrector corrector;
  private final Runnable onProgress;
  private final BackgroundLoop loop;
  private final StepInbox inbox = new StepInbox();
  private volatile List<TrackedRun> open = List.of();
  private volatile boolean stale = true;
  private volatile Instant drivenSince = Instant.MIN;
  private final AtomicBoolean stirred = new AtomicBoolean(true);

  Reconciler(
      Platform platform,
      StatusFeature status,
      JobFeature jobs,
      TrackedRunTable table,
      PolicyCorrector corrector,
      Runnable onProgress) {
    this.platform = platform;
    this.status = status;
    this.jobs = jobs;
    this.table = table;
    this.siteRuns = new SiteRuns(table, platform);
    this.lulls = new Lulls(status.driven());
    this.corrector = corrector;
    this.onProgress = onProgress;
    this.loop =
        new BackgroundLoop(
            "Pursuing goals",
            platform.env(),
            () -> Mono.delay(GATHER, platform.env().timers()).flatMap(gathered -> pass()));
  }

  Disposable start() {
    ConfigStore config = platform.config();
    return loop.start(
        Flux.<Object>merge(
                Integer.MAX_VALUE,
                config.changes(),
                jobs.dispatcher().events().filter(this::note),
                jobs.jobs()
                    .updates()
                    .filter(job -> isTracked(job.request().origin()))
                    .doOnNext(job -> stale = true),
                status
                    .driven()
                    .updates()
                    .filter(
                        update ->
                            !open.isEmpty()
                                || !Policies.of(config.current())
                                    .covering(update.display())
                                    .isEmpty()))
            .doOnNext(news -> stirred.set(true)));
  }

  /** Another node may have been at work until now. */
  void takeOver() {
    drivenSince = platform.env().now();
    lookAgain();
  }

  private void lookAgain() {
    stale = true;
    loop.poke();
  }

  private boolean note(StepEvent event) {
    Origin origin = event.job().request().origin();
    if (origin == Origin.POLICY) {
      return corrector.hear(event);
    }
    boolean mayOverrule = event instanceof StepEvent.Asked && (stale || !open.isEmpty());
    return inbox.offer(event, isTracked(origin) || mayOverrule);
  }

  /**
   * An event can be of a run that began after the runs were read, so only earlier ones are dropped.
   */
  private Mono<Duration> pass() {
    if (!platform.coordinator().drives()) {
      return Mono.just(WATCHFUL);
    }
    corrector.correct(goals(), stirred.getAndSet(false));
    int heard = inbox.unheard().size();
    boolean reload =
        stale
            || heard > 0
            || siteRuns.mayInherit()
            || (!open.isEmpty() && !platform.coordinator().isAlone());
    stale = false;
    Configuration config = platform.config().current();
    Duration longest =
        config.all(Policy.class).isEmpty() && !HoldStep.areUsed(config) ? AT_REST : WATCHFUL;
    return (reload ? siteRuns.read().doOnNext(runs -> open = runs) : Mono.just(open))
        .delayUntil(this::trackHoldSteps)
        .flatMapIterable(runs -> runs)
        .concatMap(run -> newsOf(run, reload).flatMap(news -> pursue(run, news)))
        .reduce(longest, BinaryOperator.minBy(Comparator.naturalOrder()))
        .map(rest -> siteRuns.mayInherit() && rest.compareTo(PATIENT) > 0 ? PATIENT : rest)
        .doOnNext(rest -> inbox.forget(heard))
        .doOnError(error -> stale = true);
  }

  private Mono<Void> trackHoldSteps(List<TrackedRun> runs) {
    Goals goals = goals();
    Instant since = drivenSince;
    return Flux.fromIterable(
            lulls.untracked(
                goals, runs, since, () -> HoldStep.untracked(goals, runs, this::isDriven, since)))
        .concatMap(asked -> table.begin(asked).doOnSuccess(begun -> lookAgain()))
        .then();
  }

  private static boolean isTracked(Origin origin) {
    return origin != Origin.PERSON && origin != Origin.POLICY;
  }

  /**
   * Stored results make good what was not heard, as after a crash. Events say more, so they go
   * first.
   */
  private Mono<News> newsOf(TrackedRun run, boolean reload) {
    if (!reload || run.all().allMatch(Progress::isFinal)) {
      return Mono.just(new News(inbox.unheard(), Set.of()));
    }
    long firstJob =
        run.firstJob()
            .orElseGet(
                () ->
                    run.all()
                        .mapToLong(Progress::job)
                        .filter(id -> id > 0)
                        .min()
                        .orElse(Long.MAX_VALUE));
    return Flux.fromStream(run.all().filter(Progress::isUnderWay).map(Progress::job).distinct())
        .concatMap(jobs.history()::endings)
        .filter(ended -> isMine(ended.display()))
        .collectList()
        .zipWith(
            jobs.history().cancelledFrom(firstJob),
            (stored, cancelled) ->
                new News(
                    Stream.concat(inbox.unheard().stream(), stored.stream()).toList(), cancelled));
  }

  /** Gives the time until it needs another look. */
  private Mono<Duration> pursue(TrackedRun run, News news) {
    Goals goals = goals();
    Optional<Duration> rest = lulls.restOf(run, goals);
    if (rest.isPresent() && news.events().isEmpty() && news.cancelled().isEmpty()) {
      return Mono.just(rest.get());
    }
    RunReview look = review(run, news, goals);
    look.awaited().forEach(status.polls()::pollIfOlder);
    if (look.hasNews()) {
      return platform
          .config()
          .refresh()
          .then(platform.database().transaction(sql -> store(sql, run.id(), news)))
          .then(Mono.fromRunnable(this::progressed))
          .thenReturn(Duration.ZERO);
    }
    lulls.reviewed(run, goals);
    Instant now = platform.env().now();
    Instant soon = now.plus(look.awaited().isEmpty() ? PATIENT : WATCHFUL);
    return Mono.just(Duration.between(now, look.next().isBefore(soon) ? look.next() : soon));
  }

  private void progressed() {
    stale = true;
    onProgress.run();
  }

  private RunReview review(TrackedRun run, News news, Goals goals) {
    RunReview review = new RunReview(run, goals);
    news.events().forEach(review::hear);
    for (String id : run.progress().keySet()) {
      review.cancel(id, news.cancelled());
      DisplayEntry display = Inventory.of(goals.config()).find(id).orElse(null);
      if (display == null) {
        // Another node may have the model file that this one lacks.
        if (goals.config().unreadable(DisplayEntry.class, id).isEmpty()) {
          review.forget(id);
        }
      } else if (isMine(id)) {
        review.compare(display, status.statuses().firstHand().of(display), isDriven(id));
      }
    }
    return review;
  }

  /** It looks again under the lock, since another node may have got there first. */
  private Mono<Void> store(Sql sql, long run, News news) {
    return table
        .lock(sql, run)
        .flatMap(latest -> store(sql, latest, review(latest, news, goals())));
  }

  private Mono<Void> store(Sql sql, TrackedRun run, RunReview review) {
    return Flux.fromIterable(review.due().entrySet())
        .concatMap(
            due ->
                retry(sql, run, due.getKey(), due.getValue())
                    .doOnNext(job -> review.carry(due.getKey(), due.getValue(), job.id())))
        .then(Mono.defer(() -> table.save(sql, review.result(), review.isOpen())));
  }

  private Mono<Job> retry(
      Sql sql, TrackedRun run, List<Integer> steps, List<DisplayEntry> displays) {
    JobRequest request =
        new JobRequest(
            run.origin(),
            run.by(),
            Target.ofDisplays(displays.stream().map(DisplayEntry::id).toList()),
            steps.stream().map(run.steps()::get).toList());
    return jobs.jobs()
        .submit(
            sql,
            run.firstJob().isEmpty()
                ? request
                : request.withRunBy(run.runBy()).asRetryOf(run.job()),
            displays);
  }

  private boolean isDriven(String id) {
    return status.driven().state(id).isPresent();
  }

  /** The leading node sees to it that the goals of a site without a node still come to an end. */
  private boolean isMine(String id) {
    return isDriven(id)
        || (platform.coordinator().leads()
            && Inventory.of(platform.config().current())
                .find(id)
                .filter(status.statuses()::isUnwatched)
                .isPresent());
  }

  private Goals goals() {
    return new Goals(platform.config().current(), platform.env().now(), platform.zone());
  }
}
